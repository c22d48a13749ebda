// Operations as a run of a ruleset computes them: with Decimals, and with text of any length.
import { compareDecimals, type Decimal, LongDecimal, ReckonError, rounded } from "../base";
import { minus, over, plus, rest, times, toFixed, toPower } from "../base";
import { parseDecimal } from "../data/values/decimals";
import { type Call, type Scalar, typeOf } from "./formula";
import { type EXACT, LARGEST_INTEGER } from "./operations/exact";
import { type OperationName, operationOf } from "./operations/table";
import { limitOf } from "./printRow";

type Result = Decimal | string | boolean;
type Body = (...args: never[]) => Result;

/** A Decimal is a number, or the text of its digits if no number has them. */
export const decimalIn = (value: Scalar): Decimal =>
  typeof value === "string" ? new LongDecimal(value) : value;

/** 2^53 + 1 rounds to 2^53, so at the very limit a result is worked out again. */
const ofIntegers =
  (near: (x: number, y: number) => number, exactly: (x: Decimal, y: Decimal) => Decimal): Body =>
  (x: number, y: number) => {
    const result = near(x, y);
    return Math.abs(result) < LARGEST_INTEGER ? result : integerOf(exactly(x, y));
  };

const integerOf = (x: Decimal): number =>
  Number.isInteger(x) && Math.abs(x as number) <= LARGEST_INTEGER ? (x as number) : NaN;

const MOST_PLACES = 100;

const BODIES: Record<keyof typeof EXACT, Body> = {
  addIntegers: ofIntegers((x, y) => x + y, plus),
  subtractIntegers: ofIntegers((x, y) => x - y, minus),
  multiplyIntegers: ofIntegers((x, y) => x * y, times),
  divideIntegers: (x: number, y: number) => (x - (x % y)) / y,
  decimal: (x: number) => x,
  parseDecimal: (text: string) => parseDecimal(text) ?? NaN,
  decimalNumber: (x: Decimal) => Number(x),
  decimalInteger: integerOf,
  decimalText: (x: Decimal) => String(x),
  formatDecimal: (x: Decimal, places: number) =>
    places >= 0 && places <= MOST_PLACES ? toFixed(x, places) : NaN,
  addDecimals: plus,
  subtractDecimals: minus,
  multiplyDecimals: times,
  divideDecimals: (x: Decimal, y: Decimal) => (y === 0 ? NaN : over(x, y)),
  powDecimals: (x: Decimal, y: Decimal) =>
    Number.isFinite(Number(x) ** Number(y)) ? toPower(x, y) : NaN,
  remainderDecimals: (x: Decimal, y: Decimal) => (y === 0 ? NaN : rest(x, y)),
  roundDecimal: (x: Decimal, places: number) => rounded(x, places, "halfAway"),
  roundEvenDecimal: (x: Decimal, places: number) => rounded(x, places, "halfEven"),
  floorDecimal: (x: Decimal) => rounded(x, 0, "floor"),
  ceilDecimal: (x: Decimal) => rounded(x, 0, "ceil"),
  truncDecimal: (x: Decimal) => rounded(x, 0, "trunc"),
  dateAt: (time: number) => time,
};

const ORDERINGS: readonly OperationName[] = ["lt", "le", "gt", "ge"];

/** An operation as a function of one row's arguments. */
export function exactFunctionOf(call: Call): (args: readonly Scalar[]) => Scalar {
  const { row, exact, takes, seesUnknown } = operationOf(call);
  const body = (exact ? BODIES[call.op as keyof typeof EXACT] : row) as
    ((...args: (Scalar | Decimal)[]) => Result) | undefined;
  if (!body) throw new ReckonError(`${call.op}(…) needs earlier rows.`, { code: "no-form" });
  let compute = (args: readonly Scalar[]): Result => body(...args);
  if (takes.includes("decimal")) compute = (args) => body(...args.map(decimalIn));
  else if (ORDERINGS.includes(call.op) && typeOf(call.args[0]) === "decimal")
    compute = ([x, y]) => body(compareDecimals(decimalIn(x), decimalIn(y)), 0);
  const limit = limitOf(call);
  return (args) => {
    if (!seesUnknown && args.includes(NaN)) return NaN;
    try {
      const result = compute(args);
      if (typeof result === "string" || result instanceof LongDecimal) return String(result);
      return Math.abs(Number(result)) <= limit ? Number(result) + 0 : NaN;
    } catch (error) {
      if (error instanceof RangeError || error instanceof ReckonError) return NaN;
      throw error;
    }
  };
}
