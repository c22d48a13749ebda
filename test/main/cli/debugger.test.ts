import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FROST } from "../../core/rules/debug/support";
import { reckon, reckonJson } from "../../support/cli";
import { lacks, shared } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { path, write } = scratchFolder();
const frost = write("frost.arl", FROST);
const nights = write("nights.csv", "air,wind,alert\n1,8,ice\n9,0,none\n2,40,none\n");

describe("explain", { timeout: 60_000 }, () => {
  it("answers for one row", () => {
    const ask = (row: string) =>
      reckonJson(["explain", frost, "--data", nights, "--rule", "Ice", "--row", row]);
    expect(ask("1")).toMatchObject({
      rule: "Ice",
      fired: 0,
      reason: "false",
      conditions: [{ text: "chill < 0", line: 14, result: false, values: { chill: 9 } }, {}],
    });
    expect(ask("2")).toMatchObject({ fired: 1, reason: "fired", warnings: [] });
  });

  it("prints a tree, and writes it as a page", () => {
    const { stdout } = reckon([
      "explain",
      frost,
      "--data",
      nights,
      "--row",
      "0",
      "--why",
      "crew",
      "--html",
      path("why.html"),
    ]);
    expect(stdout).toMatch(/^crew = "gritters" {2}by Grit at step \d+\n└─ alert = "ice" {2}by Ice/);
    expect(readFileSync(path("why.html"), "utf8")).toContain(
      "<h1>Why crew is &#34;gritters&#34;</h1>",
    );
  });

  it.each([
    [[], 2, /Ask a question/],
    [["--rule", "Ice", "--row", "1"], 2, /--row needs --data/],
    [["--rule", "Ise"], 1, /no rule "Ise". Did you mean "Ice"/],
    [["--why", "crow"], 1, /no variable "crow". Did you mean "crew"/],
    [["--why", "crew", "--data", nights, "--row", "3"], 1, /no row 3 among 3 rows/],
  ])("refuses %j", (flags, status, message) => {
    expect(reckon(["explain", frost, ...flags])).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  it.skipIf(lacks("shared"))("gives the reference answers", () => {
    const loan = [
      "explain",
      shared("rulesets/loan.arl"),
      "--set",
      "income=50000",
      "--set",
      "latePayments=0",
    ];
    expect(reckonJson([...loan, "--rule", "Low"]).reason).toBe("unknown");
    expect(reckonJson(["explain", shared("rulesets/orders.arl"), "--rule", "Gift"])).toMatchObject({
      reason: "no-match",
      facts: [{ title: "Order 12" }, { title: "Customer 2" }],
      conditions: [
        { result: true },
        { result: true },
        { result: false, values: { "c.tier": "Gold" } },
      ],
    });
  });
});

describe("trace", { timeout: 60_000 }, () => {
  it("lists the journal, of every row or of one", () => {
    const rowsIn = (...flags: string[]) => {
      const { steps } = reckonJson(["trace", frost, "--data", nights, ...flags]);
      return steps
        .filter(({ kind }: { kind: string }) => kind === "cycle")
        .map(({ row }: { row: number }) => row);
    };
    expect([rowsIn(), rowsIn("--fresh"), rowsIn("--row", "1"), rowsIn("--limit", "3")]).toEqual([
      [0, 1, 2],
      [0, 1, 2],
      [1],
      [0],
    ]);
  });

  it("lists the steps up to an error, and fails", () => {
    const { status, stdout, stderr } = reckon([
      "trace",
      frost,
      "--data",
      nights,
      "--max-steps",
      "2",
      "--json",
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/limit of 2 steps/)]);
    expect(JSON.parse(stdout).steps).toContainEqual(
      expect.objectContaining({
        kind: "assign",
        rule: "Chill",
        target: "chill",
        after: -1,
        line: 13,
      }),
    );
  });
});

describe("test", { timeout: 60_000 }, () => {
  it("fails with a failing case, and says which", () => {
    const { status, stdout } = reckon(["test", frost, nights]);
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /Failed: row 2\n {2}alert is "ice", but "none" was expected.*wind >= 0 was never false.*2 passed, 1 failed/s,
    );
  });

  it.each([
    ['[{"name": "cold", "set": {"air": 1, "wind": 8}, "expect": {"crew": "gritters"}}]'],
    ['[{"air": 1, "wind": 8, "crew": "gritters"}]'],
  ])("reads %s", (json) => {
    expect(reckonJson(["test", frost, write("cases.json", json)])).toMatchObject({
      passed: 1,
      failed: 0,
      failures: [],
      coverage: { ruleShare: 0.8 },
    });
  });
});

describe.skipIf(lacks("shared"))("extract", { timeout: 120_000 }, () => {
  it("turns a model of penguins into a few faithful rules that the debugger can explain", () => {
    const [data, model, rules] = [
      shared("data/penguins.csv"),
      path("model.json"),
      path("penguins.arl"),
    ];
    reckonJson(["train", data, "--target", "species", "--out", model]);
    const extracted = reckonJson(["extract", model, data, "--out", rules]);
    expect(extracted.rules).toBeLessThanOrEqual(12);
    expect(extracted.fidelity).toBeGreaterThanOrEqual(0.95);
    expect(reckonJson(["check", rules]).problems).toEqual([]);
    const [byRules, byModel] = [
      ["run", rules, "--data", data],
      ["predict", model, data],
    ].map((args) => reckonJson(args).rows as { prediction: string }[]);
    expect(
      byRules.filter(({ prediction }, row) => prediction === byModel[row].prediction).length /
        byModel.length,
    ).toBeGreaterThanOrEqual(0.95);
    expect(
      reckonJson(["explain", rules, "--data", data, "--row", "0", "--why", "prediction"]).rule,
    ).toMatch(/^Adelie/);

    reckonJson([
      "explain",
      rules,
      "--model",
      `net=${model}`,
      "--why",
      "prediction",
      "--html",
      path("audit.html"),
    ]);
    expect(readFileSync(path("audit.html"), "utf8")).toContain(
      createHash("sha256").update(readFileSync(model)).digest("hex"),
    );
  });
});
