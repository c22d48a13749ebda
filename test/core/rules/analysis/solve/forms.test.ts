// A false proof needs a form that rules out what its operation really gives.
import { expect, onTestFinished, test } from "vitest";
import { Random } from "../../../../../core/base/random";
import {
  allOf,
  exactFunctionOf,
  operationOf,
  patternAt,
  SMT_FORMS,
} from "../../../../../core/formula";
import { nextDouble, SmtWriter } from "../../../../../core/formula";
import type { OperationName, Scalar, SmtTerm, ValueType } from "../../../../../core/formula";
import { Checker } from "../../../../../core/rules/analysis/solve/checker";
import { sortOf } from "../../../../../core/rules/analysis/solve/graph";
import { z3 } from "../../../../support/z3";

const DRAWS = Number(process.env.RECKON_DRAWS ?? 12);
const SMALL = [0, 1, -1, 2, 3, -7, 12, 100];
const INTEGERS = [...SMALL, 94906267, 2 ** 53, 1 - 2 ** 53];
const NUMBERS = [
  ...INTEGERS,
  0.1,
  0.2,
  0.3,
  -0.5,
  2.5,
  1.005,
  -2.675,
  1 / 3,
  0.49999999999999994,
  709.9,
  1e23,
  -1e-7,
  1e-200,
  5e-324,
  1e200,
  -Number.MAX_VALUE,
];
const DATES = [
  0,
  -1,
  8.64e15,
  -8e15,
  Date.UTC(2024, 1, 29),
  Date.UTC(1900, 2, 1, 23, 59, 59, 999),
  Date.UTC(2023, 11, 31, 12),
  Date.UTC(2000, 0, 31),
];

function poolOf(op: string, type: ValueType, at: number): Scalar[] {
  if (type === "text") return ["", "a", "ab"];
  if (type === "flag") return [0, 1];
  if (type === "date" || op === "dateAt") return DATES;
  if (type === "decimal") return [...NUMBERS, "0.1234567890123456789", "9007199254740993"];
  if (at === 1 && /^round|Months|Years/.test(op)) return SMALL;
  return op.endsWith("Integers") ? INTEGERS : NUMBERS;
}

test.each(Object.keys(SMT_FORMS) as OperationName[])("%s allows its true result", async (op) => {
  const session = await z3.open();
  onTestFinished(() => session.close());
  const random = new Random(op.length + op.charCodeAt(1));
  const pick = <Item>(items: Item[]): Item => items[random.below(items.length)];
  const operation = operationOf({ op });
  const smt = new SmtWriter();
  const checker = new Checker(session, smt.symbols);

  for (let draw = 0; draw < DRAWS; draw++) {
    const any = pick<ValueType>(["number", "decimal", "text", "flag"]);
    const count = operation.takes.length - pick([0, operation.optional ?? 0]);
    const types = Array.from({ length: count }, (_, at) => {
      const pattern = patternAt(operation, at);
      return pattern === "T" || pattern === "any" ? any : pattern;
    });
    const point = types.map((type, at) =>
      random.next() < 0.07 ? NaN : pick(poolOf(op, type, at)),
    );
    const varying = random.below(count);
    const args = point.map((value, at): SmtTerm => {
      const type = sortOf(types[at]);
      if (at !== varying && random.next() < 0.5) return smt.constant(value, type);
      const isPlain = type === "number" && typeof value === "number" && !Number.isNaN(value);
      const [low, high] = isPlain
        ? [
            pick([-Infinity, value, Math.min(0, value)]),
            pick([Infinity, value, Math.max(9, value)]),
          ]
        : [-Infinity, Infinity];
      const isWhole = types[at] === "date" || (Number.isInteger(value) && random.next() < 0.6);
      return smt.variable(`${draw} ${at}`, type, { low, high, isWhole });
    });
    const compute = exactFunctionOf({ op, args: types.map((unknown) => ({ unknown })) });
    const type = sortOf(operation.gives === "T" ? any : operation.gives);
    const name = `${op} ${any}`;
    const term = smt.apply({ ...operation, name, type, smt: SMT_FORMS[op], compute }, args);
    const result = compute(point);
    const truths = [...args.map((arg, at) => smt.is(arg, point[at])), smt.is(term, result)];
    if (type === "number" && Math.abs(result as number) < 1e300 && typeof result === "number") {
      const [below, above] = [-1, 1].map((steps) => smt.constant(nextDouble(result, steps)));
      truths.push(smt.numbers.compare("<", below, term), smt.numbers.compare("<", term, above));
    }
    const { kind } = await checker.check({
      assertions: [allOf(truths)],
      facts: ["sound", "hardSound"],
      assumptions: [],
      wanted: [],
      seconds: 5,
    });
    const shown = args.map(({ low, high, isWhole, constant }) => [
      constant === undefined,
      low,
      high,
      isWhole,
    ]);
    expect(kind, `${op}(${point.join(", ")}) is ${result}; ${shown.join(" | ")}`).toBe("sat");
  }
});
