import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BUILTINS } from "../../../../core/rules/language/builtins/catalogue";
import { openRun } from "../../../../core/usecases/runRules";
import { run } from "../../../support/rules";

const VARIABLES = `Integer i; Double d; String s; Boolean b; Date when_; Integer zero = 0;
  Integer[] xs = {3, 1, null, 2}; Object o;`;

function valueOf(expression: string, set = {}) {
  const source = `ruleset T { variables { ${VARIABLES} Object result; }
    outputs { result }; void process() { : result = ${expression}; } }`;
  return run(source, { set, now: "2024-02-29T13:45:10" }).outputs.result;
}

test.each([
  ["7 / 2", 3],
  ["-7 / 2", -3],
  ["-1 / 2", 0],
  ["7 / 2.0", 3.5],
  ["-7 % 3", -1],
  ["7 % -3", 1],
  ["2 - -3", 5],
  ["9007199254740991 / 2", 4503599627370495],
  ["9007199254740991 + 1", 2 ** 53],
  ["-9007199254740991 - 1", -(2 ** 53)],
  ["4503599627370496 * 2", 2 ** 53],
  ["round(9007199254740992.0)", 2 ** 53],
  ['toInteger("9007199254740992")', 2 ** 53],
  ["round(2.5)", 3],
  ["round(-2.5)", -3],
  ["round(0.49999999999999994)", 0],
  ["round(1.005, 2)", 1.01],
  ["round(1250, -2)", 1300],
  ["format(-0.001, 2)", "0.00"],
  ["max(1, 5, 3) / 2", 2],
  ["clamp(12, 0, 10)", 10],
  ['toInteger("12.9")', 12],
  ['"a" + 1 + 2.5 + i + true', "a12.5nulltrue"],
  ['1 + 2 + "a"', "3a"],
  ['"" + xs', "[3, 1, null, 2]"],
  ["i + 1", null],
  ["-d", null],
  ["i < 1", null],
  ["i == i", null],
  ["i == null", true],
  ["i != null", false],
  ["sqrt(d)", null],
  ["s.length()", null],
  ["b ? 1 : 2", null],
  ["coalesce(i, 4)", 4],
  ["false and 1 / zero > 0", false],
  ["true or 1 / zero > 0", true],
  ['"a$b".replace("$", "$&")', "a$&b"],
  ['"a,b".split(",")', ["a", "b"]],
  ['"hello".substring(1, 3)', "el"],
  ["xs.sorted()", [1, 2, 3, null]],
  ["xs.sum()", 6],
  ["mean(xs)", 2],
  ["max(xs)", 3],
  ["xs.contains(2)", true],
  ["xs[1]", 1],
  ['date("2024-03-01") - date("2024-02-28")', 172800],
  ["date(2024, 1, 31).addMonths(1) == today()", true],
  ['date("2024-01-01") + 90', "2024-01-01T00:01:30"],
  ["now().dayOfWeek()", 4],
  ["hour(now())", 13],
  ["yearsBetween(date(2000, 3, 1), now())", 23],
  ["daysBetween(date(2024, 1, 1), now())", 59],
  ["when_ < now()", null],
  ["new Series([1, 4, 9]).delta().mean()", 4],
  ["new Series([1, 3, 5]).slope()", 2],
  ["new Series([1, 2]).times(3).toList()", [3, 6]],
  ["linearRegression([0, 1, 2], [1, 3, 5])[SLOPE_INDEX]", 2],
  [
    'valueTHoldWindowIndices([1,5,6,7,2,8,9,9,1], [0,1,2,3,4,5,6,7,8], 2, 4, "GT")',
    [1, 2, 3, 5, 6, 7],
  ],
])("%s is %j", (expression, expected) => {
  expect(valueOf(expression)).toEqual(expected);
});

test.each([
  ["1 / zero", "Division by zero"],
  ["1.5 % zero", "Division by zero"],
  ["9007199254740991 + 2 + zero", "too large for an Integer"],
  ["zero - 9007199254740992 - 1", "too large for an Integer"],
  ["3002399751580331 * (3 + zero)", "too large for an Integer"],
  ['toInteger("9007199254740993")', "too large for an Integer"],
  ["1e308 * (10 + zero)", "too large for a Double"],
  ["sqrt(zero - 1)", "sqrt has no finite result"],
  ["log(zero)", "log has no finite result"],
  ["round(1e300)", "too large for an Integer"],
  ["xs[4]", "no index 4 among 4 items"],
  ['toDouble("x")', '"x" is not a number'],
  ["date(2023, 2, 29 + zero)", "There is no date"],
  ["b and 1 / zero > 0", "Division by zero"],
  ["new Double[zero + 2000000000]", "more than 20 million"],
])("%s is an error with a line", (expression, message) => {
  expect(() => valueOf(expression)).toThrow(new RegExp(`^line 3: .*${message}`));
});

test("an Object is checked when it is used as a type", () => {
  expect(valueOf("o * 2", { o: 4 })).toBe(8);
  expect(valueOf("o.a[1]", { o: { a: [1, 2] } })).toBe(2);
  expect(valueOf('o["b"]', { o: { a: 1 } })).toBe(null);
  expect(() => valueOf("o * 2", { o: "4" })).toThrow('type Double, but got "4"');
  expect(() => valueOf("o.constructor", { o: { a: 1 } })).toThrow('no field "constructor"');
  expect(() => valueOf("o < 2", { o: "a" })).toThrow('Cannot compare "a" with 2');
});

describe("three-valued logic", () => {
  type Truth = boolean | null;
  type Formula = { text: string; value(given: Truth[]): Truth };
  // Kleene's logic is the minimum and the maximum over false < unknown < true.
  const level = (truth: Truth) => (truth === null ? 0.5 : Number(truth));
  const truth = (at: number) => (at === 0.5 ? null : at === 1);
  const { formula } = fc.letrec<{ formula: Formula }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.nat(2).map((at): Formula => ({ text: "abc"[at], value: (given) => given[at] })),
      tie("formula").map((inner): Formula => ({
        text: `not (${inner.text})`,
        value: (given) => truth(1 - level(inner.value(given))),
      })),
      fc
        .tuple(fc.boolean(), fc.array(tie("formula"), { minLength: 2, maxLength: 4 }))
        .map(([isAnd, parts]): Formula => ({
          text: parts.map(({ text }) => `(${text})`).join(isAnd ? " and " : " or "),
          value: (given) =>
            truth((isAnd ? Math.min : Math.max)(...parts.map((part) => level(part.value(given))))),
        })),
    ),
  }));
  const truths = [true, false, null];
  const rows = truths.flatMap((a) => truths.flatMap((b) => truths.map((c) => ({ a, b, c }))));

  test("agrees with minimum and maximum, as a value and as a condition", () => {
    const property = fc.property(formula, ({ text, value }) => {
      const source = `ruleset T { variables { Boolean a; Boolean b; Boolean c; Boolean x; Boolean y; }
        inputs { a, b, c }; outputs { x, y };
        void process() { : x = ${text}; : if (${text}) then y = true; else y = false; } }`;
      const expected = rows.map(({ a, b, c }) => value([a, b, c])).map((x) => ({ x, y: x }));
      expect(run(source, { rows }).rows).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

test("a chain of thousands of tests runs", () => {
  const chain = Array.from({ length: 3000 }, (_, at) => `i != ${at}`).join(" and ");
  expect(valueOf(chain, { i: -1 })).toBe(true);
  expect(valueOf(chain, { i: 2999 })).toBe(false);
});

test("every built-in in the catalogue has an implementation", () => {
  const { runtime } = openRun({ source: "ruleset T { void process() {} }" }).instance;
  for (const { id } of BUILTINS) {
    expect(runtime.builtin(id), id).toBeTypeOf("function");
  }
});
