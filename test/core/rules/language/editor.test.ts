import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../../core/data/rows";
import { analyse } from "../../../../core/rules/analysis/review";
import { completeAt } from "../../../../core/rules/editor/complete";
import { gridsOf } from "../../../../core/rules/editor/grids";
import { digestOf } from "../../../../core/rules/editor/digest";
import { applyEdits } from "../../../../core/rules/language/problem";
import { describeAt, renameAt } from "../../../../core/rules/editor/navigation";
import { outlineOf, switchRule } from "../../../../core/rules/editor/outline";
import { parser } from "../../../../core/rules/language/grammar/generated/parser";
import { fillFromTable } from "../../../../core/usecases/fillFromTable";
import { startRulesFor } from "../../../../core/usecases/rulesFromTable";
import { run } from "../../../support/rules";
import { sketch } from "./sketch";

const environment = {
  engines: ["Custom"],
  models: new Map([["birds", { columns: ["beak (mm)", "x"], classes: ["gull", "tern"] }]]),
};

/** A bar marks the cursor. */
function at(marked: string) {
  const text = marked.replace("|", "");
  return { text, offset: marked.indexOf("|"), analysis: analyse(text, environment) };
}

function offered(marked: string) {
  const { text, offset, analysis } = at(marked);
  const place = {
    tree: parser.parse(text),
    offset,
    slice: (from: number, to: number) => text.slice(from, to),
  };
  return completeAt(digestOf(analysis), place)?.offers.map(({ label, insert }) => insert ?? label);
}

describe("completion", () => {
  const model = 'variables { Model net = new Model("birds"); }';
  const FIELDS = ["id", "total", "class", "`when`", "next"];

  it.each([
    [sketch(": when (Order mine (mine.|"), FIELDS],
    [sketch(": x = 1 + new Order(1).|"), FIELDS],
    [sketch(": when (Order mine ()) do { x = mine.next.to| }"), FIELDS],
    [sketch(": { List<Order> all = []; x = all.get(0).|"), FIELDS],
    [sketch("", "Script", "void f(Order given) { : given.| }"), FIELDS],
    [sketch(': if (size == "|") n = 1;'), ["small", "large"]],
    [sketch('A: n = 1; B: disable("|");'), ["A", "B"]],
    [sketch(': x = net.score(this, "|");', "Script", model), ["gull", "tern"]],
    [sketch("", "Script", 'variables { Model net = new Model("|"); }'), ["birds"]],
    [sketch("", "Script", "variables { Double | }"), ["`beak (mm)`"]],
    [sketch("", "Forward(ARL.|)"), ["ControlStrategy", "FireN"]],
    [sketch("", "Fuzzy(ARL.AlphaCut = 0, ARL.DefuzzifyMethod = ARL.|)"), ["Centroid", "MaxHeight"]],
    [sketch("// a comment |"), undefined],
    [sketch(": x = 12|"), undefined],
  ])("offers exactly what fits, case %#", (marked, labels) => {
    expect(offered(marked)).toEqual(labels);
  });

  it.each([
    [sketch("", "|"), ["MutEx", "Custom"], "x"],
    [sketch(": if (heat is very |"), ["mild", "somewhat"], "x"],
    [sketch(": when (Order mine (x > 1 and m|"), ["mine", "heat", "max", "or"], "id"],
    [sketch(": n = s.|"), ["length", "trim"], "add"],
    [sketch(": wm.|"), ["assert", "retract"], "abs"],
    [
      sketch(": near(1).\n: far(X) :- n|", "Predicate(ARL.Goal = far(X))"),
      ["near", "findall"],
      "heat",
    ],
    [sketch("", "Script", "|"), ["variables", "class"], "abs"],
  ])("offers what is in sight, case %#", (marked, some, absent) => {
    expect(offered(marked)).toEqual(expect.arrayContaining(some));
    expect(offered(marked)).not.toContain(absent);
  });
});

describe("describing", () => {
  it.each([
    [": x = order.to|tal;", "Double total", "total = 0"],
    [": b = heat is mi|ld;", "Triangle mild = new Triangle(10, 20, 30);", "mild = new"],
    [": { int x = 1; n = |x; }", "Integer x", "x = 1"],
    [": n = ro|und(x);", "Integer round(Double x)", undefined],
    [": b = heat is ve|ry mild;", "hedge very", undefined],
  ])("%s", (rules, signature, declared) => {
    const { text, offset, analysis } = at(sketch(rules));
    const description = describeAt(analysis, offset);
    expect(description?.signature).toBe(signature);
    expect(description?.definition?.from).toBe(declared && text.indexOf(declared));
  });
});

describe("renaming", () => {
  function renamed(marked: string, name: string) {
    const { text, offset, analysis } = at(marked);
    return applyEdits(text, renameAt(analysis, offset, name));
  }

  it.each([
    [
      "variables { int @; } inputs { @ } void p() using Predicate(ARL.Goal = a($@)) { : a(1). } void q() { : { @ = this.@; int old; old = 1; } }",
    ],
    [
      "class @ { @ next; } void p() { : { List<@> all = wm.findAllInstances(@); @[] more = [new @()]; } }",
    ],
    ["void p() { template @(int n): println(n); A: @(1); B: @(2); }"],
    ["void p() { template T(int @): println(@ + @); A: T(1); B: T(2); }"],
  ])("reaches every use in %s", (members) => {
    const text = (name: string) => `ruleset R { ${members.replaceAll("@", name)} }`;
    expect(renamed(text("old").replace("old", "o|ld"), "fresh")).toBe(text("fresh"));
  });

  it("quotes the name as each place needs", () => {
    expect(renamed('ruleset R { void p() { A|: disable("A"); } }', 'the "first"')).toBe(
      'ruleset R { void p() { `the "first"`: disable("the \\"first\\""); } }',
    );
  });

  it("refuses a name that would capture another, and text that it cannot read", () => {
    expect(() => renamed(sketch(": { int i| = 1; n = i + n; }"), "n")).toThrow("is taken");
    expect(() => renamed(sketch(": x| = 1;"), "n")).toThrow("is taken");
    expect(() => renamed(sketch(": x| = 1; : x = ;"), "y")).toThrow("syntax error");
  });
});

it("switches rules off and on from the outline", () => {
  const text = sketch(
    "/** Doc. */ disabledOnce: println(1);\n: println(2);\ndisabled C: println(3);",
  );
  const rules = outlineOf(analyse(text)).filter(({ kind }) => kind === "rule");
  const edits = rules.flatMap(({ from, enabled }) => switchRule(text.slice(from), from, !enabled));
  expect(run(applyEdits(text, edits)).printed).toEqual(["3"]);
});

describe("a template's grid", () => {
  const text =
    sketch(`template T(String who, int most, Date day, boolean on): println(who + most + on);
    /** First. */
    A: T("Ann", (1 + 2), date("2025-03-01"), true); // checked
    B: T("=x", -4, null, b);`);
  const [table] = gridsOf(text);
  const filling = { columns: ["name", "limit", null, "active"], labelColumn: "name" };

  it("shows plain values, and the rest as expressions that read back", () => {
    expect(table.rows.map(({ cells }) => cells.map((cell) => cell.text))).toEqual([
      ["Ann", "=1 + 2", "2025-03-01", "true"],
      ['="=x"', "-4", "", "=b"],
    ]);
    const retyped = table.rows.map(({ cells }) => cells.map((cell) => cell.text));
    expect(table.write(0, 0, retyped)).toBe(text.replace("(1 + 2)", "1 + 2"));
    expect(() => table.write(0, 1, [["1.5"]])).toThrow("most needs a whole number");
    expect(() => table.write(0, 1, [["=1); X: T(2"]])).toThrow("not an expression");
  });

  it("is filled from data, whose text stays text", () => {
    const data = tableFromRows([
      { name: "A", limit: 1, active: "yes" },
      { name: '="); halt(); `', limit: null, active: "No" },
    ]);
    const added = fillFromTable(table, data, { ...filling, replace: false });
    expect(Object.keys(run(added).fired)).toEqual(["A", "B", "A2", '="); halt(); `']);
    const replaced = fillFromTable(table, data, { ...filling, replace: true });
    expect(run(replaced).printed).toEqual(["A1true", '="); halt(); `nullfalse']);
    expect(replaced).not.toMatch(/First|checked/);
  });

  it("names the row of a value that does not fit", () => {
    const data = tableFromRows([1, 2.5].map((limit) => ({ name: "A", limit, active: "yes" })));
    expect(() => fillFromTable(table, data, { ...filling, replace: false })).toThrow(
      /row 1: most needs a whole number/,
    );
  });

  it("puts the first rule of a template outside any block into process", () => {
    const loose = sketch("", "Script", "template T(int i): println(i);");
    expect(run(gridsOf(loose)[0].write(0, 0, [["7"]])).printed).toEqual(["7"]);
  });

  it("moves a rule with its comments", () => {
    expect(table.moveRow(0, 1)).toMatch(/B: .*\s+\/\*\* First. \*\/\s+A: .*checked/);
  });
});

it("starts a working ruleset from any table's columns", () => {
  const rows = tableFromRows(
    [1.5, 2.5, 9.5].map((size, row) => ({ "size (`cm`)": size, if: row, decision: "a" })),
  );
  const text = startRulesFor("my rules", rows);
  expect(analyse(text).problems.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(text).toContain("Double `if`;");
  expect(run(text, { rows }).rows).toEqual(
    ["no", "yes", "yes"].map((decision2) => ({ decision2 })),
  );
});

it("declares a column of true and false as a Boolean", () => {
  const smokers = tableFromRows([{ smoker: "TRUE" }, { smoker: "false" }]);
  const { rows } = run(startRulesFor("R", smokers), { rows: smokers });
  expect(startRulesFor("R", smokers)).toContain("Boolean smoker;");
  expect(rows).toEqual([{ decision: "yes" }, { decision: "no" }]);
});
