import { describe, expect, it } from "vitest";
import { exactJson, parseExactJson } from "../../../../core/base/longDecimal";
import type { DebugSession } from "../../../../core/rules/debug/session/session";
import type { TestCase } from "../../../../core/rules/debug/testing/views";
import { runRules } from "../../../../core/usecases/runRules";
import { runOfCase, testRules } from "../../../../core/usecases/testRules";
import { generateRuleset } from "../engines/patterns/generateRuleset";
import { atEnd, debug, FROST, goTo } from "./support";

/** As it comes back from a file. */
const saved = (session: DebugSession) =>
  parseExactJson(exactJson(session.asCase("saved"))) as TestCase;

/** Under another seed and clock than any run here has. */
const failures = (source: string, testCase: TestCase) =>
  testRules({ source, cases: [testCase], seed: 999, now: "1999-01-01" }).failures;

const rowsOf = (...values: number[]) => values.map((x) => ({ x }));
const rules = (variables: string, process: string, rest = "") => `ruleset T {
  variables { Integer x; Double y; ${variables} }
  inputs { x }; outputs { y };
  ${rest}
  void process() { ${process} }
}`;

const COUNTER = rules(
  "static Integer sum = 0; static Integer rate = 2;",
  ": sum += x; : y = sum * rate;",
);
const WINDOW = rules(
  "static Series last = new Series(3); static Integer n = 0;",
  ": last.add(x); : n++; : y = last.max() + n;",
);
const ORDERS = `ruleset Orders {
  class Order { Integer id; Double total; Double discount; }
  class Alert { Integer order; }
  void process() using PatternMatch {
    Big: when (Order o (o.total > 100)) do { o.discount = o.total * 0.1; }
    Huge: when (Order o (o.total > 1000)) do { wm.assert(new Alert(o.id)); }
  }
}`;
const TWO_ORDERS = {
  facts: [
    [
      "Order",
      [
        { id: 1, total: 200 },
        { id: 2, total: 50 },
      ],
    ] as const,
  ],
};

describe("a saved case", () => {
  it("expects the facts, and says which differs", () => {
    const testCase = saved(atEnd(ORDERS, TWO_ORDERS));
    expect(testCase.expect.facts).toEqual({
      Order: [
        { id: 1, total: 200, discount: 20 },
        { id: 2, total: 50, discount: null },
      ],
      Alert: [],
    });
    const firsts = (from: string, to: string) =>
      failures(ORDERS.replace(from, to), testCase)[0].differences.flatMap(
        ({ first }) => first ?? [],
      );
    expect(failures(ORDERS, testCase)).toEqual([]);
    expect(firsts("0.1", "0.5")).toEqual(["In Order fact 1, discount is 100, not 20"]);
    expect(firsts("1000", "100")).toEqual(["The run ends with 1 Alert fact, not 0"]);
  });

  it("expects the variables that rules without outputs assign", () => {
    const source = "ruleset T { variables { Integer n; } void process() { Set: n = 2; } }";
    expect(failures(source.replace("2", "3"), saved(atEnd(source)))).toHaveLength(1);
  });

  it("keeps the static variables that earlier rows changed, and no constant", () => {
    const testCase = saved(debug(COUNTER, { rows: rowsOf(1, 2, 3, 4), row: 2 }));
    expect(testCase).toEqual({
      name: "saved",
      set: { x: 3 },
      facts: {},
      state: { sum: 3 },
      expect: { y: 12 },
    });
    expect(testRules({ source: COUNTER, cases: [testCase] })).toMatchObject({
      passed: 1,
      notices: [],
    });
    expect(failures(COUNTER.replace("rate = 2", "rate = 3"), testCase)).toHaveLength(1);
  });

  it("keeps only the earlier rows that it needs, also when it is saved again", () => {
    const testCase = saved(atEnd(WINDOW, { rows: rowsOf(50, 1, 1, 1, 9, 4, 2) }));
    expect(testCase).toMatchObject({
      state: { n: 4 },
      earlier: [{ set: { x: 9 } }, { set: { x: 4 } }],
      expect: { y: 16 },
    });
    expect(saved(atEnd(WINDOW, runOfCase({ source: WINDOW, cases: [testCase] }, 0)))).toEqual(
      testCase,
    );
  });

  it("keeps the answers to questions", () => {
    const source = `ruleset T { variables { Integer age; Boolean late; String fare; } outputs { fare, late };
      void preProcess() { : late = age == null; }
      void process() using Backward(ARL.Goal = fare) { Child: if (age < 12) then fare = "half"; } }`;
    const testCase = saved(atEnd(source, { ask: () => 7 }));
    expect(testCase).toMatchObject({
      set: {},
      answers: { age: 7 },
      expect: { fare: "half", late: true },
    });
    expect(testRules({ source, cases: [testCase] })).toMatchObject({ passed: 1, notices: [] });
  });

  it("keeps the zone of the clock", () => {
    const source = rules("Date at;", ": at = now();").replace("{ y }", "{ at }");
    const now = { wall: Date.UTC(2024, 0, 1, 9), instant: Date.UTC(2024, 0, 1, 8) };
    const testCase = saved(atEnd(source, { now }));
    expect(testCase).toMatchObject({ now: "2024-01-01T09:00:00", utcOffset: 60 });
    expect(runOfCase({ source, cases: [testCase] }, 0).now).toEqual(now);
  });

  it("takes a replay's changed input or field for a given one", () => {
    const frost = debug(FROST, { set: { air: 1, wind: 8 } });
    const { step } = goTo(frost, "Enter process");
    frost.replay({ changes: [{ kind: "variable", variable: "air", value: "20", step }] });
    expect(saved(frost)).toMatchObject({ set: { air: 20 }, expect: { alert: "none" } });

    const orders = debug(ORDERS, TWO_ORDERS);
    const at = goTo(orders, "Enter process").step;
    orders.replay({
      changes: [{ kind: "field", fact: 2, field: "total", value: "300", step: at }],
    });
    expect(saved(orders).facts.Order[1].total).toBe(300);
    expect(failures(ORDERS, saved(orders))).toEqual([]);
  });

  it("is refused where it could never pass", () => {
    const session = debug(FROST, { set: { air: 1, wind: 8 } });
    session.replay({ changes: [{ kind: "rule", rule: "Grit", enabled: false, step: 0 }] });
    expect(() => session.asCase("saved")).toThrow(/cannot keep a change/);
    const failing = debug(rules("", ": y = 1.0 / x;"), { rows: rowsOf(1, 0) });
    expect(() => failing.asCase("saved")).toThrow(/The run fails here/);
    failing.jumpToRow(0);
    expect(saved(failing).expect).toEqual({ y: 1 });
  });
});

describe("a case saved at any row passes on the same rules", () => {
  const rows = [3, 1, 4, 1, 5, 2].map((x, day) => ({ x, day: `2024-03-0${day + 1}T10:00:00.250` }));

  it.each([
    ["a counter", COUNTER],
    ["a window", WINDOW],
    ["random numbers", rules("", ": y = x + random();")],
    [
      "the clock",
      rules(
        "static Date first = now(); static Date last;",
        ": y = coalesce(now() - last, 0) + (now() - first); : last = now();",
      ),
    ],
    ["a list", rules("static Integer[] seen = [];", ": seen.add(x); : y = seen.size();")],
    [
      "a long Decimal",
      rules("static Decimal money = 0.1;", ": money = money * 1.23456789; : y = x;"),
    ],
    [
      "an object",
      rules(
        "static Box box = new Box(0);",
        ": box.n += x; : y = box.n;",
        "class Box { Integer n; }",
      ),
    ],
    ["a switched rule", rules("", 'Once: if (x > 3) then { y = 1; disable("Once"); }')],
    ["fired counts", rules("", 'Odd: if (x % 2 == 1) then y = 0; : y = firedCount("Odd");')],
    [
      "facts",
      rules(
        "",
        ": wm.assert(new Seen(x)); Again: when (Integer n = count(Seen s (s.x == x))) do { y = n; }",
        "class Seen { Integer x; }",
      ),
    ],
    [
      "asserted clauses",
      rules(
        "",
        ": remember(); : y = solutions.size();",
        "void remember() using Predicate(ARL.Goal = (assertz(seen($x)), seen(X))) { : seen(0). }",
      ),
    ],
    ["quitAll", rules("", ": y = x; : wm.assert(x);", "void quitAll() { : y = 0; : wm.clear(); }")],
  ])("with %s", (_, source) => {
    for (const fresh of [false, true]) {
      const request = { source, rows, time: "day", seed: 7, fresh };
      runRules(request).rows!.forEach((outputs, row) => {
        const testCase = saved(debug(source, { ...request, row }));
        expect(testCase.expect).toMatchObject(outputs);
        expect(failures(source, testCase)).toEqual([]);
      });
    }
  });

  it("with generated pattern rules", () => {
    let kept = 0;
    for (let seed = 0; seed < Number(process.env.RECKON_TRIALS ?? 12); seed++) {
      const engine = seed % 2 === 0 ? "PatternMatch" : "PatternMatchLite";
      const source = generateRuleset(seed).replaceAll("ENGINE", engine);
      const session = debug(source, { rows: [0, 1, 2].map((row) => ({ row })) });
      if (session.overview().error) continue;
      for (const row of [0, 1, 2]) {
        session.jumpToRow(row);
        expect(failures(source, saved(session)), `seed ${seed}`).toEqual([]);
        kept++;
      }
    }
    expect(kept).toBeGreaterThan(15);
  });
});
