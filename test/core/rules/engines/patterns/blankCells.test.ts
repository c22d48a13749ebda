import { describe, expect, it } from "vitest";
import { run } from "../../../../support/rules";

const ruleset = (engine: string, rules: string) => `ruleset T {
  class Person { Integer id; Double age; }
  class Debt { Integer person; Double amount; }
  variables { Integer who; Double most; String out; } inputs { who, most }; outputs { out };
  void process() using ${engine} { ${rules}
    Approve: when (Person p (p.id == who and out == null)) do { out = "yes"; } } }`;

const facts = Object.entries({
  Person: [
    { id: 1, age: 30 },
    { id: 2, age: null },
    { id: 3, age: 40 },
  ],
  Debt: [
    { person: 1, amount: 5 },
    { person: 3, amount: null },
  ],
});
const rows = [1, 2, 3, 1].map((who, row) => ({ who, most: row === 3 ? null : 10 }));
const warning = (row: number, lack: string) =>
  `Row ${row}: "out" was assigned by rule Approve while rule Refuse, which outranks it, was unknown for lack of ${lack}.`;

describe.each(["PatternMatch", "PatternMatchLite", "Script"])("a blank cell under %s", (engine) => {
  const warningsOf = (selectors: string, priority = 5, before = "") => {
    const rules = `${before} Refuse [${priority}]: when (${selectors}) do { out = "no"; }`;
    return run(ruleset(engine, rules), { facts, rows }).warnings;
  };

  it.each([
    ["Person p (p.id == who and p.age < 18)", [warning(1, "Person.age")]],
    ["Person p (out == null and p.id == who and p.age < 18)", [warning(1, "Person.age")]],
    [
      "Person p (p.id == who) & Debt d (d.person == p.id and d.amount > most)",
      [warning(2, "Debt.amount"), warning(3, "most")],
    ],
    ["Debt d exists (d.person == who and d.amount > 10)", [warning(2, "Debt.amount")]],
    ["Double owed = sum(Debt d (d.person == who), d.amount) (owed > most)", [warning(3, "most")]],
  ])("is reported for %s", (selectors, expected) => {
    expect(warningsOf(selectors)).toEqual(expected);
  });

  it.each([
    "Person p (p.id == who and p.age < 18 and p.id > 7)",
    "Person p (p.id == who and p.age != null and p.age < 18)",
    "Person p (p.id == who and p.age < 18) & Debt d (d.person == p.id)",
    "Person p (p.id == who and p.age < 18) & Person q ! (q.id == 1)",
  ])("is not reported where another test is false: %s", (selectors) => {
    expect(warningsOf(selectors)).toEqual([]);
  });

  it("is not reported for a rule that ranks lower", () => {
    expect(warningsOf("Person p (p.id == who and p.age < 18)", 0)).toEqual([]);
  });

  it("follows the changes to a field", () => {
    const swap = `for (Person p : wm.findAllInstances(Person)) { if (who == 2) p.age = p.id == 3 ? null : 50; }`;
    expect(warningsOf("Person p (p.id == who and p.age < 18)", 5, `: { ${swap} }`)).toEqual([
      warning(2, "Person.age"),
    ]);
  });
});
