import { parseNumber } from "../../../data";
import { fail } from "../errors";
import { overflow } from "../operations/arithmetic";
import type { Runtime } from "../runtime";
import { describeValue, toText } from "../text";
import type { Value } from "../values";
import type { Library } from "./library";

// prettier-ignore
const AS_IN_JAVASCRIPT = [
  "abs", "sign", "min", "max", "floor", "ceil", "trunc", "sqrt", "pow", "exp", "log", "log10",
  "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "hypot",
  "cbrt", "log2",
] as const;

/** Moves the decimal point in the written number, so that 1.005 rounds as it reads. */
function shift(x: number, places: number): number {
  const [digits, exponent] = x.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

function round(x: number, digits = 0): number {
  if (digits === 0) return Math.sign(x) * Math.round(Math.abs(x));
  const scaled = shift(x, digits);
  return Math.abs(scaled) >= 2 ** 53 ? x : shift(round(scaled), -digits);
}

function toDouble(value: Value): number | null {
  if (value === null || typeof value === "number") return value;
  const number = typeof value === "string" ? parseNumber(value) : NaN;
  return Number.isNaN(number) ? fail(`${describeValue(value)} is not a number.`) : number;
}

const PURE = {
  ...(Object.fromEntries(AS_IN_JAVASCRIPT.map((name) => [name, Math[name]])) as Pick<
    Math,
    (typeof AS_IN_JAVASCRIPT)[number]
  >),
  PI: () => Math.PI,
  "Math.E": () => Math.E,
  toRadians: (degrees: number) => (degrees / 180) * Math.PI,
  toDegrees: (radians: number) => (radians / Math.PI) * 180,
  floorMod(x: number, divisor: number) {
    if (divisor === 0) fail("Division by zero.");
    const rest = x % divisor;
    return rest * divisor < 0 ? rest + divisor : rest;
  },
  round,
  clamp: (x: number, low: number, high: number) => Math.min(Math.max(x, low), high),
  toDouble,
  toInteger(value: Value) {
    if (value === null) return null;
    // These digits would round to 2^53, and so pass for exact.
    if (typeof value === "string" && /^\s*[+-]?0*9007199254740993\b/.test(value)) overflow();
    return Math.trunc(toDouble(value)!);
  },
  toString: (value: Value) => (value === null ? null : toText(value)),
  format(x: number, digits: number) {
    if (digits < 0 || digits > 20) fail("The number of decimal places must be from 0 to 20.");
    return (round(x, digits) + 0).toFixed(digits);
  },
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
