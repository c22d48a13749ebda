import { describe, expect, it } from "vitest";
import { checkRuleset } from "../../../../core/rules/formats/read";
import { applyEdits, fixesOf } from "../../../../core/rules/language/problem";
import { run } from "../../../support/rules";

const program = (actions: string) => `ruleset T {
  variables {
    Integer n = 1; Integer m = 2; Integer k; Double x = 1.1; Double y = 2.2; Double z; Decimal d;
    Integer[] xs = [5, 0, 7]; Double[] ys = []; String[] words = ["a"]; Object any = 2;
  }
  void process() { : { ${actions} } }
}`;
const problemsOf = (actions: string) => checkRuleset(program(actions)).problems;

describe("what would quietly go wrong", () => {
  // With what each quick fix then prints.
  it.each([
    ["integer-division", "z = n / m; println(z);", "0.5", "0"],
    ["integer-division", "d = 1 + (n + 2) / m; println(d);", "2.5", "2"],
    ["integer-division", "d = 10; println(d * (1 + n / m));", "15", "10"],
    ["integer-division", "println(n / m > 0.4);", "true", "false"],
    ["integer-division", "println(n / m * 100 > 40);", "true", "false"],
    ["integer-division", "k = n / m * 100; println(k);", "50", "0"],
    ["integer-division", "k = 100 * ((n + 2) / (m + 2)); println(k);", "75", "0"],
    ["integer-division", "z = n > 0 ? abs(n / m) : 0; println(z);", "0.5", "0"],
    ["integer-division", "println(ceil(n / m));", "1", "0"],
    ["integer-division", "println(toDouble(n / m));", "0.5", "0"],
    ["integer-division", "ys.add(n / m); println(ys);", "[0.5]", "[0]"],
    ["integer-division", "ys = [n / m]; println(ys);", "[0.5]", "[0]"],
    ["integer-division", "k = n / m; println(k > 0.4);", "true", "false"],
    ["integer-division", "int r = n / m; println(r * 100);", "50", "0"],
    ["double-equality", "println(x + y == 3.3);", "true", "true", "false"],
    ["double-equality", "println(3.3 != abs(x * 3));", "false", "false", "true"],
    ["item-or-index", "xs.remove(0); println(xs);", "[0, 7]", "[5, 7]"],
    ["item-or-index", "xs.remove(n - 1); println(xs);", "[0, 7]", "[5, 7]"],
  ])("is an error, %s: %s", (code, actions, ...printed) => {
    const source = program(actions);
    const [problem, ...others] = problemsOf(actions);
    expect([problem.severity, problem.code, others]).toEqual(["error", code, []]);
    expect(() => run(source)).toThrow(problem.message);
    const fixed = fixesOf(problem).map(({ edits }) => run(applyEdits(source, edits)).printed[0]);
    expect(fixed).toEqual(printed);
  });

  it.each([
    "k = (n + m) / 2; println(xs[k] * 2.5);",
    "z = floor(n / m) + 6 / 3 + round(x, n / m);",
    "k = n; k /= 2; println(k > 0.5);",
    "k = n / 7; z = k * 4.5; println(k * 100 > x);",
    "k = n / m; z = k * x;",
    "k = n / 10 % 10 * 2;",
    "println(n / m > 4);",
    "println(x == y or x % 2 == 0 or 2.0 * n == 4 or any * 2 == 4 or round(x + y, 2) == 3.3);",
    "d = 1; println(d + x == y);",
    "z = x - y; println(z == 0);",
    "words.remove(0); ys.remove(0.5); xs.remove(xs[0]);",
    "for (Integer each : [5]) { xs.remove(each); } if (xs.contains(n)) xs.remove(n);",
  ])("leaves alone %s", (actions) => {
    expect(problemsOf(actions)).toEqual([]);
  });

  it("warns of == on a variable that holds such a result", () => {
    expect(problemsOf("z = x + y; println(z == 3.3);")).toMatchObject([
      { severity: "warning", code: "double-equality" },
    ]);
  });
});
