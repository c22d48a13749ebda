import { expect, test } from "vitest";
import { checkRules } from "../../../../core/usecases/checkRules";
import { run } from "../../../support/rules";

const script = (rules: string, more = "") => `ruleset T { ${more} void process() {\n${rules}\n} }`;
const printed = (actions: string) =>
  run(script(`: { ${actions} }`), { now: "2024-02-29T12:00" }).printed.join();

test.each([
  ['Integer.parseInt("12") % 5 + Double.parseDouble("0.5")', "2.5"],
  ["String.valueOf(3) + 1", "31"],
  ["log(Math.E) + Math.log2(8) + Math.cbrt(27) + Math.sign(-2.0)", "6"],
  ["[floorMod(-7, 3), floorMod(7, -3), floorMod(-6, 3)]", "[2, -2, 0]"],
  ["[toRadians(180) == PI, toDegrees(PI), cosh(0), sinh(0)]", "[true, 180, 1, 0]"],
  ['["a".compareTo("b"), "b".compareTo("b"), "c".compareTo("b")]', "[-1, 0, 1]"],
  ['["abab".indexOf("a", 1), "abab".lastIndexOf("b"), " ".isBlank()]', "[2, 3, true]"],
  ['"ab".repeat(2).concat("c")', "ababc"],
  [
    "[median([9, 1, null, 2]), median([4, 1, 2, 9]), variance([1, 3, 5]), std([1, 3, 5]), std([1])]",
    "[2, 3, 4, 2, null]",
  ],
  [
    "[[[1], [2]].equals([[1], [2]]), [1, 2].equals([2, 1]), [1].equals([1, 1])]",
    "[true, false, false]",
  ],
  ["new Date().addYears(1).addHours(1.5)", "2025-02-28T13:30:00"],
  ["[dayOfYear(now()), now().isAfter(today()), now().isBefore(today())]", "[60, true, false]"],
  ["[new int[2], new boolean[1], new Integer[1]]", "[[0, 0], [false], [null]]"],
  ["new Object()", "null"],
])("%s is %s", (expression, value) => {
  expect(printed(`println(${expression});`)).toBe(value);
});

test("a list of texts is added to and removed from by index", () => {
  expect(
    printed('String[] l = ["a", "b"]; l.add(0, "c"); l.remove(1); l.reverse(); println(l);'),
  ).toBe("[b, c]");
});

test("a parameter is set and read for a block that ARL names, and ARL.FireN alone is a limit", () => {
  const source = `ruleset T {
    void init() { : setControlParameter(ARL.process, ARL.FireN, 1); }
    void process() using Forward { : if (true) println(getControlParameter(ARL.FireN)); : if (true) println("second"); } }`;
  expect(run(source).printed).toEqual(["1"]);
});

test.each([
  [script(": { final int x = 1; }"), "Leave out public"],
  [script(": { int a[] = {1}; }"), "after the type"],
  [script(": { List l = new ArrayList<>(); }"), "Leave out the <>"],
  [script(": switch (1) { }"), "MutEx"],
  [script(": try { }"), "void catch()"],
  [script(': throw new Error("x");'), "fail("],
  [script(': println(String.format("%d", 1));'), "format(x, 2)"],
  [script("", "class A { } class B extends A { }"), "cannot extend"],
  [script(": { List l = [1]; l.remove(0); }"), "removeAt"],
  [script(": println([1] == [1]);"), "a.equals(b)"],
  [script("A [2]: println(1);"), "Script runs rules in written order"],
  [
    "ruleset T { void process() using MutEx { Otherwise [0]: println(1); } }",
    "write if (true) then",
  ],
  ["ruleset T { void main() { : println(1); } }", "Rename main to process"],
])("%s is answered with %s", (source, advice) => {
  expect(checkRules(source)[0].message).toContain(advice);
});

test.each([
  ["A: if (true)", "This rule is not finished."],
  ["A: if (true) then // later", "This rule is not finished."],
  ["A: if (true) then { println(1);", 'Expected "}" before the next rule.'],
])("%s is blamed, and not the rule after it", (rule, message) => {
  const [first] = checkRules(script(`${rule}\n  B [0]: if (true) then println(2);`));
  expect([first.line, first.message.slice(0, message.length)]).toEqual([2, message]);
});

test("naming the goal with setControlParameter earns no warning", () => {
  const source = `ruleset T { variables { Double x; } outputs { x };
    void process() using Backward { : setControlParameter(ARL.Goal, x); A: if (true) then x = 1; } }`;
  expect([checkRules(source), run(source).outputs]).toEqual([[], { x: 1 }]);
});

test.each([
  ["ln(2)", "log"],
  ["signum(2)", "sign"],
  ['parseInt("2")', "toInteger"],
  ['"a".upper()', "toUpperCase"],
  ["now().plusDays(1)", "addDays"],
  ["[1, 2].average()", "mean"],
  ["new Series(3).count()", "size"],
  ["new Series(3).length", "size"],
  ['new Table("t").size()', "rowCount"],
])("suggests the built-in for %s", (call, name) => {
  const [{ message }] = checkRules(`ruleset R { void process() { : println(${call}); } }`);
  expect(message).toContain(`Did you mean "${name}"?`);
});
