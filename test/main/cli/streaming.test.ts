import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { chain } from "../../support/agents";
import { NODE, RECKON, reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { path, write } = scratchFolder();
const lines = (count: number, line: (row: number) => string) =>
  Array.from({ length: count }, (_, row) => `${line(row)}\n`).join("");

function start(args: string[]) {
  const child = spawn(NODE, [RECKON, ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

describe("a file of several blocks", { timeout: 60_000 }, () => {
  // A block has a million cells, and spare outputs make it short.
  const spare = Array.from({ length: 96 }, (_, at) => `s${at}`);
  const ROWS = 25_000;
  const rules = (more = "", limit = 100) => `ruleset Late {
    variables { Integer id; Object mark; String decision; ${spare.map((name) => `Integer ${name};`).join(" ")} }
    inputs { id };
    outputs { mark, decision, ${spare.join(", ")} };
    void process() using Script {
      : mark = "2024-03-04T00:00:00";
      : if (id == ${ROWS - 1}) then mark = 7;
      Pick: if (id % 1000 < ${limit}) then decision = "no"; else decision = "yes";
      ${more}
    }
  }`;
  const dayOf = (row: number) => (row === ROWS - 1 ? "2024-01-02T10:00:00" : "2024-01-02");
  const data = `id,day\n${lines(ROWS, (row) => `${row},${dayOf(row)}`)}`;

  it("is typed by its last row too, and may be its own output", () => {
    const file = write("own.csv", data);
    expect(reckon(["run", write("a.arl", rules()), "--data", file, "--out", file]).status).toBe(0);
    const row = (id: number) =>
      id === ROWS - 1
        ? `${id},${dayOf(id)},7,yes`
        : `${id},2024-01-02T00:00:00,2024-03-04T00:00:00,${id % 1000 < 100 ? "no" : "yes"}`;
    const wanted = lines(ROWS, (id) => row(id) + ",".repeat(spare.length));
    expect(readFileSync(file, "utf8") === `id,day,mark,decision,${spare.join()}\n${wanted}`).toBe(
      true,
    );
  });

  it("numbers its rows throughout, and a late error leaves the output as it was", () => {
    const failing = write("b.arl", rules(`Stop: if (id == 24000) then fail("late");`));
    const out = write("kept.csv", "good\n");
    const { status, stderr } = reckon(["run", failing, "--data", "-", "--out", out], {
      input: data,
    });
    expect([status, readFileSync(out, "utf8")]).toEqual([1, "good\n"]);
    expect(stderr).toMatch(/row 24,?000.*late/);
    expect(readdirSync(dirname(out)).filter((name) => name.startsWith("."))).toEqual([]);
  });

  it("is compared as a whole", () => {
    const versions = [write("c.arl", rules()), write("d.arl", rules("", 150))];
    const file = write("rows.csv", data);
    const found = reckonJson(["compare", ...versions, "--data", file, "--out", path("moved.csv")]);
    expect(found.swaps).toEqual([{ before: "yes", after: "no", rows: ROWS / 20 }]);
    expect(readFileSync(path("moved.csv"), "utf8").split("\n")[24_121]).toMatch(
      /^24120,2024-01-02T00:00:00,yes,no,true,Pick,Pick,Pick /,
    );
  });
});

describe("a rule that never stops", { timeout: 60_000 }, () => {
  const script = (variables: string, action: string) =>
    `variables { Integer i = 0; ${variables} } void process() using Script { Calm: i = 0; Grow: while (true) do { i += 1; ${action} } }`;
  const text = (length: number, number: string) =>
    `("x".repeat(${length}) + ${number}).toUpperCase()`;

  it.each([
    ["texts", script("List all = new List();", `all.add(${text(100_000, "i")});`)],
    ["one text", script('String s = "x";', "s = (s + s).toUpperCase();")],
    ["lists", script("List all = new List();", "all.add(new Double[500000]);")],
    ["a series", script("Series s = new Series();", `s.add(${text(1000, "i")});`)],
    [
      "objects",
      `class N { Object next; String t; } ${script("Object head;", `head = new N(head, ${text(5000, "i")});`)}`,
    ],
    [
      "facts",
      `class F { String t; Integer n; } void process() using PatternMatch { : wm.assert(new F("", 0));
      Grow: when (F f) do { wm.assert(new F(${text(5000, "f.n")}, f.n + 1)); } }`,
    ],
    [
      "terms",
      "void process() using Predicate(ARL.Goal = grow([])) { Grow: grow(L) :- numlist(1, 100, N), grow([N|L]). }",
    ],
  ])("is named when it fills the memory with %s", (_, body) => {
    const file = write("grow.arl", `ruleset G { ${body} }`);
    const { status, stderr } = spawnSync(NODE, ["--max-old-space-size=200", RECKON, "run", file]);
    expect(String(stderr)).toMatch(/limit of \d+ MB of memory in rule Grow/);
    expect(status).toBe(1);
  });

  it("prints as it goes, waits for its reader, and ends with it", async () => {
    const child = start(["run", write("talk.arl", `ruleset T { ${script("", "println(i);")} }`)]);
    await once(child.stdout, "readable");
    await sleep(300);
    const heard = String(child.stdout.read());
    expect(heard.startsWith("1\n2\n3\n")).toBe(true);
    child.stdout.destroy();
    // At the step limit it would have failed.
    expect((await once(child, "exit"))[0]).toBe(0);
  });
});

it("one Ctrl-C ends a watch that nobody reads", { timeout: 60_000 }, async () => {
  write("log.csv", `n\n${lines(50_000, String)}`);
  const nodes = { data: { type: "source", file: "log.csv" }, out: { type: "output" } };
  const agent = write("agent.json", JSON.stringify({ nodes, links: chain("data", "out") }));
  const child = start(["watch", agent]);
  await once(child.stdout, "readable");
  await sleep(500);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});
