import { isDecimal } from "../../../base";
import { parseNumber } from "../../../data";
import { bodiesOf, OPERATIONS } from "../../../formula";
import { fail } from "../errors";
import { overflow } from "../operations/arithmetic";
import type { Runtime } from "../runtime";
import { describeValue, toText } from "../text";
import type { Value } from "../values";
import type { Library } from "./library";

// prettier-ignore
const AS_IN_FORMULAS = [
  "abs", "sign", "min", "max", "floor", "ceil", "trunc", "sqrt", "pow", "exp", "log", "log10",
  "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "hypot",
  "cbrt", "log2", "PI", "toRadians", "toDegrees", "round", "clamp",
] as const;

function toDouble(value: Value): number | null {
  if (value === null) return null;
  if (isDecimal(value)) return Number(value);
  const number = typeof value === "string" ? parseNumber(value) : NaN;
  return Number.isNaN(number) ? fail(`${describeValue(value)} is not a number.`) : number;
}

const PURE = {
  ...bodiesOf(AS_IN_FORMULAS),
  ...bodiesOf(["E"], "Math."),
  floorMod: (x: number, divisor: number) =>
    divisor === 0 ? fail("Division by zero.") : OPERATIONS.floorMod.row(x, divisor),
  toDouble,
  toInteger(value: Value) {
    if (value === null) return null;
    // These digits would round to 2^53, and so pass for exact.
    if (typeof value === "string" && /^\s*[+-]?0*9007199254740993\b/.test(value)) overflow();
    return Math.trunc(toDouble(value)!);
  },
  toString: (value: Value) => (value === null ? null : toText(value)),
  format: (x: number, digits: number) =>
    OPERATIONS.format.row(x, digits) || fail("The number of decimal places must be from 0 to 20."),
} satisfies Partial<Library<"maths">>;

export function mathsFunctions({ random }: Runtime): Library<"maths"> {
  return {
    ...PURE,
    random: () => random.next(),
    randomInteger(low: number, high: number) {
      if (low > high) fail(`There is no whole number from ${low} to ${high}.`);
      return low + random.below(high - low + 1);
    },
  };
}
