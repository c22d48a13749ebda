import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { withWarnings } from "../../../core/base/notices";
import { tableFromRows } from "../../../core/data/rows";
import { serialiseModel } from "../../../core/learning/model/modelFile";
import { formatRules } from "../../../core/rules/formats/write";
import { reportModel } from "../../../core/usecases/reportModel";
import { reportRules } from "../../../core/usecases/reportRules";
import { train } from "../../../core/usecases/train";
import { drawTable, PARCEL_TASKS, parcels } from "../../support/networks";
import { sectionOf, textOf } from "../../support/pages";

const LOAN = `// Who gets a loan.
ruleset Loan {
  variables {
    /** A year, before tax */
    Double income;
    Integer age; // in years
    String answer = "refer";
  }
  inputs { income, age };
  outputs { answer };
  void process() using MutEx {
    /** The law allows no loan to a minor. */
    Minor [3]: if (age < 18)
      then answer = "no";
    Rich [2]: if (income > 50000) then answer = "yes";
    // Kept from the old policy.
    Richer [1]: if (income > 90000) then answer = "of course";
    Ancient: if (age > 120 and income < 100) then answer = "no";
    Odd [-1]: if (age > 30 and age < 20) then answer = "no";
  }
}
`;

const rows = tableFromRows([
  { income: 60000, age: 40 },
  { income: 500, age: 12 },
  { income: 95000, age: 50 },
  { income: 70000, age: 33 },
  { income: 50, age: 70 },
]);

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

describe("a ruleset's report", () => {
  test("has its inputs, outputs, comments, problems and hash, and no run unless asked", () => {
    const { page, warnings } = withWarnings(reportRules({ source: LOAN }));
    expect(textOf(page)).toContain("Ruleset report: Loan Who gets a loan. 5 rules in 1 block");
    expect(sectionOf(page, "What goes in and comes out")).toBe(
      'Inputs Name Type Meaning income Double A year, before tax age Integer in years Outputs Name Type Starts as answer String "refer"',
    );
    expect(sectionOf(page, "Problems")).toMatch(/line 19 In Odd, .* can never be true/);
    expect(sectionOf(page, "Rules")).toContain(
      "Richer line 17 Kept from the old policy. Richer [1]: if",
    );
    expect(page).toContain(
      '<span class="keyword">if</span> (age &#60; <span class="number">18</span>)\n  <span',
    );
    expect(page).toContain(sha256(LOAN));
    expect([sectionOf(page, "A run"), warnings]).toEqual([undefined, []]);
  });

  test.each([false, true])(
    "counts firings, and explains idle rules by their nearest row (fresh: %s)",
    (fresh) => {
      const { page } = reportRules({ source: LOAN }, { run: { source: LOAN, rows, fresh } });
      const run = sectionOf(page, "A run");
      expect(run).toContain('"yes" in 3 rows');
      expect(run).toContain("Row 2: Richer was ready, but Rich went first.");
      expect(run).toContain("Row 4: Ancient did not fire: age > 120 is false, because age is 70.");
      expect(sectionOf(page, "Rules")).toMatch(
        /Minor line 13 fired once in the run.*Rich line 15 fired 3 times in the run.*Richer line 17 never fired in the run/,
      );
    },
  );

  test("lists failed cases and what the cases left untried", () => {
    const cases = [
      { name: "child", set: { age: 9, income: 0 }, expect: { answer: "no" } },
      { name: "banker", set: { age: 50, income: 99000 }, expect: { answer: "of course" } },
    ];
    const { page, warnings } = withWarnings(
      reportRules({ source: LOAN }, { tests: { source: LOAN, cases } }),
    );
    const tests = sectionOf(page, "Test cases");
    expect(tests).toContain("1 of 2 cases passed. They fired 40.0% of the rules");
    expect(tests).toContain('banker answer is "yes", but "of course" was expected');
    expect(tests).toContain(
      "Rules that no case fired Richer, line 17 Ancient, line 18 Odd, line 19",
    );
    expect(warnings).toEqual(["1 test case failed."]);
  });

  test("tells of a run that fails, and refuses a ruleset with errors", () => {
    const source = LOAN.replace('answer = "yes"', 'answer = ["a", "b"][age - 40]');
    const { page, warnings } = withWarnings(reportRules({ source }, { run: { source, rows } }));
    expect(sectionOf(page, "A run")).toMatch(/^The run ended early.*row 2.*no index 10/);
    expect(warnings).toHaveLength(1);
    const broken = { source: LOAN.replace("age < 18", "aeg < 18"), file: "loan.arl" };
    expect(() => reportRules(broken)).toThrow(/loan.arl, line 13.*aeg/);
  });

  test("draws each fuzzy set through its corners", () => {
    const source = `ruleset R { variables { Fuzzy heat = new Fuzzy(0, 100) {
      Triangle mild = new Triangle(10, 33.3, 70); }; } void process() {} }`;
    const points = /<polyline points="([^"]*)"/.exec(reportRules({ source }).page)![1].trim();
    const [peak] = points
      .split(" ")
      .map((point) => point.split(",").map(Number))
      .sort((a, b) => a[1] - b[1]);
    // The plot spans 72 to 420 across, and its top is at 14.
    expect(peak).toEqual([expect.closeTo(72 + 0.333 * 348, 1), 14]);
  });

  test("places the problems of an XML ruleset in the text that it shows", () => {
    const { page } = reportRules({ source: formatRules(LOAN, "xml") });
    const line = /line (\d+) In Odd/.exec(sectionOf(page, "Problems")!)![1];
    expect(textOf(page.split(`<li id="line-${line}">`)[1])).toMatch(/^Odd/);
  });

  const starters = readdirSync("resources/starters").filter((name) => name.endsWith(".arl"));
  test.each(starters)("shows every line of %s as it is written", (name) => {
    const source = readFileSync(`resources/starters/${name}`, "utf8");
    const { page } = reportRules({ source }, { run: { source } });
    const lines = [...page.matchAll(/<li id="line-\d+">(.*)/g)].map(([, line]) => textOf(line));
    expect(lines).toEqual(
      source
        .trimEnd()
        .split("\n")
        .map((line) => line.trim().replace(/\s+/g, " ")),
    );
  });
});

describe("a model's report", () => {
  test.each(Object.entries(PARCEL_TASKS))("judges %s as training does", async (_, settings) => {
    const [table, test] = [parcels(), parcels(90, 8)];
    const { model, metrics } = await train({ table, test, settings: { ...settings, epochs: 20 } });
    const { page } = await reportModel({ name: "parcels", model, table: test });
    const [label, value] =
      "accuracy" in metrics!
        ? ["Log loss", metrics.logLoss]
        : "rmse" in metrics!
          ? ["RMSE", metrics.rmse]
          : ["Micro F1", metrics!.microF1];
    expect(sectionOf(page, "Figures")).toContain(`${label} ${Number(value.toPrecision(3))} `);
    expect(page).toContain("<svg");
  });

  test("without rows or a record, describes the model and claims no figures", async () => {
    const settings = { ...PARCEL_TASKS.classification, epochs: 1 };
    const { model } = await train({ table: parcels(), settings });
    delete model.training;
    const { page } = await reportModel({ name: "parcels", model });
    expect(sectionOf(page, "Figures")).toBeUndefined();
    expect(sectionOf(page, "Inputs")).toMatch(
      /carrier category \w+ \(\d+\.\d%\).*sometimes missing/,
    );
    expect(page).toContain(sha256(serialiseModel(model)));
  });
});

test("a model's report offers its reader no choice of columns", async () => {
  const table = drawTable(40, (random, id) => ({ id, x: random.next(), y: random.below(2) }));
  const settings = { targets: ["y"], epochs: 1 };
  const { model, ...report } = await train({ table, settings });
  const run = {
    endedAt: 0,
    data: { name: "t" },
    settings,
    continued: false,
    edited: false,
    report,
  };
  const text = textOf((await reportModel({ name: "m", model, run })).page);
  expect(text).toContain('"id" is ignored because it counts the rows.');
  expect(text).not.toContain("keep it");
});
