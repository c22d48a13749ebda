// The Integers and Decimals of a flattened ruleset. No column's formula has these.
import { operation, type Operation, PARTIAL } from "./operation";

const INTEGERS = "number number: number";
const DECIMALS = "decimal decimal: decimal";

/** Integers are exact to 2^53, and there is no result beyond. */
export const LARGEST_INTEGER = 2 ** 53;

const exact = (signature: string): Operation =>
  operation(signature, undefined, undefined, { exact: true });

const partial = (signature: string): Operation => ({ ...exact(signature), ...PARTIAL });

/** Their JavaScript is in exactRow.ts, because exported models embed this table and need none of it. */
export const EXACT = {
  addIntegers: exact(INTEGERS),
  subtractIntegers: exact(INTEGERS),
  multiplyIntegers: exact(INTEGERS),
  /** Without the fraction. */
  divideIntegers: partial(INTEGERS),

  /** The Decimal that a number's shortest digits spell, so `decimal(0.1)` is a tenth. */
  decimal: exact("number: decimal"),
  parseDecimal: partial("text: decimal"),
  /** The nearest double. */
  decimalNumber: exact("decimal: number"),
  /** Has a result only for a whole number up to 2^53. */
  decimalInteger: partial("decimal: number"),
  decimalText: exact("decimal: text"),
  formatDecimal: partial("decimal number: text"),
  addDecimals: exact(DECIMALS),
  subtractDecimals: exact(DECIMALS),
  multiplyDecimals: exact(DECIMALS),
  /** To 34 digits, with a half going to the even one. So is `powDecimals`. */
  divideDecimals: partial(DECIMALS),
  powDecimals: partial(DECIMALS),
  /** With the sign of the first. */
  remainderDecimals: partial(DECIMALS),
  /** To so many places. Halves go away from zero. */
  roundDecimal: exact("decimal number: decimal"),
  roundEvenDecimal: exact("decimal number: decimal"),
  floorDecimal: exact("decimal: decimal"),
  ceilDecimal: exact("decimal: decimal"),
  truncDecimal: exact("decimal: decimal"),

  /** So many milliseconds after 1970 began. */
  dateAt: exact("number: date"),
};
