import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { Random } from "../../core/base/random";
import { lacks, PYTHON } from "../support/peers";
import { run } from "../support/rules";

const ORACLE = `
import json, sys
from decimal import *
getcontext().prec = 5000
D = Decimal
def over(a, b): return Context(prec=34).divide(a, b)
def round(a, places): return a.quantize(D(1).scaleb(-places), ROUND_HALF_UP)
def roundEven(a, places): return a.quantize(D(1).scaleb(-places), ROUND_HALF_EVEN)
def answer(code, got):
    try: wanted = eval(code)
    except ArithmeticError: return "error"
    if isinstance(wanted, bool): return str(wanted).lower()
    return got if got != "error" and D(got) == wanted else str(wanted)
print(json.dumps([answer(*pair) for pair in json.load(sys.stdin)]))
`;

const random = new Random(19);
const pick = <Item>(items: Item[]) => items[random.below(items.length)];
const digits = (count: number) => Array.from({ length: count }, () => pick([..."0123456789955"]));

function numeral() {
  const whole = BigInt(digits(pick([1, 1, 2, 4, 7, 13, 15, 16, 22])).join(""));
  return `${pick(["", "", "-"])}${whole}.${digits(pick([1, 2, 2, 2, 3, 4, 8, 15, 19])).join("")}`;
}

/** The same expression in a ruleset and in Python. */
function expression(depth: number, values: string[]): [string, string] {
  if (depth === 0) {
    const at = random.below(2 * values.length);
    const text = values[at] ?? numeral();
    return [values[at] ? `v${at}` : `(${text})`, `D("${text}")`];
  }
  const [a, x] = expression(depth - 1, values);
  const [b, y] = expression(random.below(depth), values);
  const form = pick([..."++--**//%", "round", "roundEven", "min", "max", "abs"]);
  const places = pick([-2, 0, 1, 2, 2, 3, 20]);
  if (form === "/") return [`(${a} / ${b})`, `over(${x}, ${y})`];
  if (form.length === 1) return [`(${a} ${form} ${b})`, `(${x} ${form} ${y})`];
  const [more, others] = form === "abs" ? [] : form[0] === "r" ? [places, places] : [b, y];
  const call = (first: string, second?: unknown) => `${form}(${[first, second].join()})`;
  return [call(`toDecimal(${a})`, more).replace(/,\)$/, ")"), call(x, others)];
}

it.skipIf(lacks("python"))("agrees with Python's decimal on generated expressions", () => {
  const cases = Array.from({ length: 1500 }, (_, count) => {
    const values = [numeral(), numeral(), numeral()];
    let [ours, theirs] = expression(1 + (count % 3), values);
    const comparison = count % 5 === 0 && pick(["<", "==", ">="]);
    if (comparison) {
      [ours, theirs] = [`${ours} ${comparison} v0`, `${theirs} ${comparison} D("${values[0]}")`];
    }
    const source = `ruleset Sums {
      variables { Decimal v0; Decimal v1; Decimal v2; ${comparison ? "Boolean" : "Decimal"} x; }
      inputs { v0, v1, v2 }; outputs { x };
      void process() { : x = ${ours}; }
    }`;
    const set = Object.fromEntries(values.map((value, at) => [`v${at}`, value]));
    try {
      return [theirs, String(run(source, { set }).outputs.x)];
    } catch (error) {
      expect(String(error)).toMatch(/Division by zero/);
      return [theirs, "error"];
    }
  });
  const answers = JSON.parse(
    String(execFileSync(PYTHON, ["-c", ORACLE], { input: JSON.stringify(cases) })),
  );
  expect(cases).toEqual(cases.map(([code], at) => [code, answers[at]]));
});
