import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../../core/data/rows";
import type { RunNotice } from "../../../../core/rules/runtime/warnings";
import { explainRules } from "../../../../core/usecases/explainRules";
import { startRulesFor } from "../../../../core/usecases/rulesFromTable";
import { readRules } from "../../../../core/usecases/runRules";
import { run } from "../../../support/rules";
import { atEnd } from "../debug/support";

describe("an output that is left at its initial value", () => {
  const loan = (engine: string, more = "") => `ruleset Loan {
    variables { Double debt; String decision = "approve"; }
    inputs { debt }; outputs { decision };
    void process() using ${engine} { Refuse: if (debt > 9) then decision = "refuse"; } ${more}
  }`;
  const rows = [{ debt: 1 }, { debt: null }, { debt: 10 }];

  it.each(["Script", "Forward", "MutEx", "Backward(ARL.Goal = decision)"])(
    "is reported by %s",
    (engine) => {
      expect(run(loan(engine), { rows }).warnings).toEqual([
        'Row 1: "decision" was left at its initial value while rule Refuse was unknown for lack of debt.',
      ]);
    },
  );

  it("is not reported if a later block assigns it", () => {
    const later = 'void postProcess() { : if (debt == null) then decision = "ask"; }';
    expect(run(loan("MutEx", later), { rows }).warnings).toEqual([]);
  });

  it("is reported of a pattern rule", () => {
    const source = `ruleset T { class Loan { Double debt; } variables { Boolean risky = false; }
      outputs { risky }; void process() using PatternMatch {
        Risk: when (Loan l (l.debt > 9)) do { risky = true; } } }`;
    const { warnings } = run(source, { facts: [["Loan", rows.slice(0, 2)]] });
    expect(warnings).toEqual([expect.stringMatching(/"risky" was left.*Loan\.debt/)]);
  });
});

it("gives a run the warnings of the checks", () => {
  const warnings: RunNotice[] = [];
  const source =
    "ruleset T {\n variables { Double spare; } void process() { : println([1] == [1]); } }";
  readRules({ source, file: "t.arl" }, warnings);
  expect(warnings).toMatchObject([{ code: "unused", place: { line: 2 } }, { code: "same-list" }]);
});

describe("time zones", () => {
  const printed = (
    expression: string,
    now: string | { wall: number; instant: number } = "2025-03-03T23:30Z",
  ) =>
    run(
      `ruleset T { variables { TimePeriod open = new TimePeriod("Mon-Fri 09:00-17:00", "Europe/Paris"); }
        void process() { : println(${expression}); } }`,
      { now },
    ).printed[0];

  it.each([
    ['open.contains(date("2025-03-03T08:30Z"))', "true"],
    ['open.contains(date("2025-03-03T16:30Z"))', "false"],
    ['open.contains(date("2025-07-01T03:30-04:00"))', "true"],
    ['open.contains(date("2025-07-01T16:30", "Europe/Paris"))', "true"],
    [
      '[hour(now(), "Asia/Kolkata"), now().minute("Asia/Kolkata"), weekday(now(), "Asia/Tokyo")]',
      "[5, 0, 2]",
    ],
    ['year(date("2024-12-31T23:30Z"), "Europe/Paris")', "2025"],
    ['today("Asia/Tokyo")', "2025-03-04"],
    ['daysBetween(date("2025-03-03T12:00Z"), now(), "Asia/Tokyo")', "1"],
    ['date("2025-03-29T11:00Z").addDays(1, "Europe/Paris")', "2025-03-30T10:00:00"],
    ['date("2025-03-30T02:30", "Europe/Paris")', "2025-03-30T01:30:00"],
    ['date("2025-10-26T02:30", "Europe/Paris")', "2025-10-26T00:30:00"],
  ])("%s is %s", (expression, expected) => {
    expect(printed(expression)).toBe(expected);
  });

  it("knows the zone of the clock, or that it has none", () => {
    const inTokyo = { wall: Date.UTC(2025, 2, 3, 18), instant: Date.UTC(2025, 2, 3, 9) };
    const both = "[open.isActive(), open.contains(now()), open.contains(now().addHours(1) - 3600)]";
    expect(printed(both, inTokyo)).toBe("[true, true, true]");
    expect(printed(both, "2025-03-03T08:30")).toBe("[false, false, false]");
  });

  it("refuses a zone that does not exist", () => {
    expect(() => printed('hour(now(), "Mars")')).toThrow(/no time zone "Mars"/);
    expect(() => printed('hour(now(), "Ma" + "rs")')).toThrow(/no time zone "Mars"/);
  });
});

describe("the digits that decide", () => {
  const invoice = (test: string) => `ruleset T {
    variables { Double net = 1.1; Double tax = 2.2; Double paid = 3.3; Double third = 1 / 3.0;
      Double near = 0.49999999999; Decimal rate = 0.123456789012; Boolean ok;
      Decimal debt = 1; Decimal share = debt / 3; Decimal whole = share * 3; }
    void process() { Test: if (${test}) then ok = true; } }`;

  it.each([
    ["net + tax <= paid", "net + tax is 3.3000000000000003 and paid is 3.3"],
    ["near >= 0.5", "near is 0.49999999999"],
    ["third <= 0.3333", "third is 0.3333333333333333"],
    ["third > 0.5", "third is 0.3333"],
    ["rate > 1", "rate is 0.123456789012"],
    ["share > 0.5", "share is 0.3333"],
    ["share * 100 > 50", "share is 0.3333"],
    ["share <= 0.3333", `share is 0.${"3".repeat(34)}`],
    ["share * 100000 < 33332", `share is 0.${"3".repeat(34)}`],
    ["whole >= 1", `whole is 0.${"9".repeat(34)}`],
  ])("of %s", (test, because) => {
    const { answer } = explainRules({ source: invoice(test) }, { rule: "Test" });
    expect(answer).toMatchObject({
      sentence: `Test did not fire: \`${test}\` is false, because ${because}.`,
    });
  });

  it("show among a value's causes, and in a watch", () => {
    const source = invoice("near < 0.5");
    const { answer } = explainRules({ source }, { variable: "ok" });
    expect(answer).toMatchObject({ because: [{ text: "0.49999999999" }] });
    expect(
      atEnd(source)
        .watch(["rate * 2", "third"])
        .map(({ text }) => text),
    ).toEqual(["0.246913578024", "0.3333"]);
  });
});

it("starts rules from a table with Decimals for its amounts", () => {
  const table = tableFromRows([{ unitPrice: 3, column: 19.99, depth: 1.25, share: 0.123, age: 4 }]);
  const { variables } = readRules({ source: startRulesFor("T", table) });
  const amounts = variables.filter(({ type }) => type.kind === "decimal").map(({ name }) => name);
  expect(amounts).toEqual(["unitPrice", "column"]);
});
