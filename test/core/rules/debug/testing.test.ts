import { describe, expect, it } from "vitest";
import { describeNotice } from "../../../../core/base/notices";
import { tableFromRows } from "../../../../core/data/rows";
import { runOfCase, testRules } from "../../../../core/usecases/testRules";
import { atEnd, FROST, LIBRARY, LOANS } from "./support";

const onTable = (rows: Record<string, unknown>[], source = FROST) =>
  testRules({ source, cases: tableFromRows(rows) });

describe("rule tests", () => {
  it("sets inputs, expects outputs, and takes a blank for unknown", () => {
    const report = onTable([
      { name: "cold", air: 1, wind: 8, alert: "ice", crew: "gritters" },
      { name: "mild", air: 9, wind: 0, alert: "none", crew: null },
      { name: "wrong", air: 9, wind: 0, alert: "ice", crew: null },
    ]);
    expect(report).toMatchObject({
      passed: 2,
      failed: 1,
      failures: [
        {
          row: 2,
          name: "wrong",
          differences: [{ name: "alert", expected: "ice", actual: "none" }],
        },
      ],
    });
    expect(report.coverage.ruleShare).toBe(1);
    expect(report.coverage.tests.filter((test) => !test.false).map(({ text }) => text)).toEqual([
      "wind >= 0",
      "air < 3",
    ]);
  });

  it("runs each case afresh", () => {
    const source =
      "ruleset Count { variables { static Integer n = 0; } outputs { n }; void process() { : n = n + 1; } }";
    expect(onTable([{ n: 1 }, { n: 1 }], source).passed).toBe(2);
  });

  it("fails a case that errs, and goes on", () => {
    const { passed, failures } = onTable([
      { air: "warm", wind: 0, alert: "none" },
      { air: "9", wind: 0, alert: "none" },
    ]);
    expect([passed, describeNotice(failures[0].error!)]).toEqual([
      1,
      expect.stringMatching(/row 0: "air" needs a number/),
    ]);
  });

  it("refuses cases that could not fail", () => {
    expect(() => onTable([{ air: 1, wind: 8, alerts: "ice" }])).toThrow(
      /expect nothing. Did you mean "alert"/,
    );
    expect(() => testRules({ source: FROST, cases: [{ set: {}, expect: {} }] })).toThrow(
      /expects nothing/,
    );
    expect(() => testRules({ source: FROST, cases: [] })).toThrow("There are no cases.");
    expect(
      describeNotice(
        testRules({ source: FROST, cases: [{ expect: { alret: "ice" } }] }).failures[0].error!,
      ),
    ).toMatch(/Did you mean "alert"/);
  });

  it("takes facts from JSON, and covers the tests of selectors", () => {
    const facts = { Loan: [{ id: 1, reader: "Max", days: 30 }] };
    const cases = [
      {
        name: "late",
        facts,
        expect: { printed: ["1"], fired: { Bill: 1 }, facts: { Loan: [{ fine: 15 }] } },
      },
      { name: "wrong", facts, expect: { facts: { Loan: [{ fine: 16 }] } } },
    ];
    const { failures, coverage } = testRules({ source: LIBRARY, cases });
    expect(failures.map(({ name }) => name)).toEqual(["wrong"]);
    const seen = (text: string) => coverage.tests.find((test) => test.text === text);
    expect([seen("l.days > 14"), seen("l.fine > 12"), seen('r.card == "child"')]).toMatchObject([
      { true: true, false: false },
      { true: true, false: true },
      { true: false, false: true },
    ]);
    expect(runOfCase({ source: LIBRARY, cases }, 1).facts).toEqual([["Loan", facts.Loan]]);
  });

  it.each([
    [FROST, { set: { air: 1, wind: 8 } }, ["gritters", "plough"]],
    [LIBRARY, LOANS, ['"child"', '"Child"']],
  ])("saves a run as a case that passes until the rules change", (source, options, [from, to]) => {
    const cases = [JSON.parse(JSON.stringify(atEnd(source, options).asCase("saved")))];
    expect(testRules({ source, cases }).failures).toEqual([]);
    expect(testRules({ source: source.replace(from, to), cases }).failed).toBe(1);
  });
});
