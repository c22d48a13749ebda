import { isDecimal } from "../../../base";
import { ClockDate } from "../clock";
import { fail } from "../errors";
import { describeValue, toText } from "../text";
import type { Value } from "../values";
import { addDecimals } from "./decimals";

type Known<Type> = Type | null;
type Operation = (a: Known<number>, b: Known<number>, line: number) => Known<number>;
type Exactly = (a: bigint, b: bigint) => bigint;

const LARGEST = Number.MAX_SAFE_INTEGER;
const LATEST = 8.64e15;

function whole(result: number, line: number): number {
  // Adding 0 turns −0 into 0.
  return Math.abs(result) <= 2 ** 53 ? result + 0 : overflow(line);
}

/**
 * Turns −0 into 0. V8 would also keep a small result of large operands boxed, and then throw away
 * the compiled code of every test that meets it in a field.
 */
function unboxed(result: number): number {
  return (result | 0) === result ? result | 0 : result;
}

export function overflow(line?: number): never {
  return fail("The result is too large for an Integer.", line, "Integers are exact to 2^53.");
}

/** 2^53 + 1 rounds to 2^53, so at the very limit a result is worked out again, exactly. */
function exact(result: number, line: number, a: number, b: number, operate: Exactly): number {
  if (result <= LARGEST && result >= -LARGEST) return result + 0;
  const isExact = Math.abs(result) === 2 ** 53 && operate(BigInt(a), BigInt(b)) === BigInt(result);
  return isExact ? result : overflow(line);
}

const plus: Exactly = (a, b) => a + b;
const minus: Exactly = (a, b) => a - b;
const times: Exactly = (a, b) => a * b;

function finite(result: number, line: number): number {
  return result - result === 0 ? result : fail("The result is too large for a Double.", line);
}

function divisor(b: number, line: number): number {
  return b === 0 ? fail("Division by zero.", line, "Test the divisor first.") : b;
}

export const add: Operation = (a, b, line) =>
  a === null || b === null ? null : finite(a + b, line);
export const subtract: Operation = (a, b, line) =>
  a === null || b === null ? null : finite(a - b, line);
export const multiply: Operation = (a, b, line) =>
  a === null || b === null ? null : finite(a * b, line);
export const divide: Operation = (a, b, line) =>
  a === null || b === null ? null : finite(a / divisor(b, line), line);
export const remainder: Operation = (a, b, line) =>
  a === null || b === null ? null : a % divisor(b, line);

export const addIntegers: Operation = (a, b, line) =>
  a === null || b === null ? null : exact(a + b, line, a, b, plus);
export const subtractIntegers: Operation = (a, b, line) =>
  a === null || b === null ? null : exact(a - b, line, a, b, minus);
export const multiplyIntegers: Operation = (a, b, line) =>
  a === null || b === null ? null : exact(a * b, line, a, b, times);
export const divideIntegers: Operation = (a, b, line) =>
  a === null || b === null ? null : unboxed((a - (a % divisor(b, line))) / b);
export const remainderIntegers: Operation = (a, b, line) =>
  a === null || b === null ? null : unboxed(a % divisor(b, line));

export const negate = (a: Known<number>): Known<number> => (a === null ? null : 0 - a);

export const join = (a: Value, b: Value): string => toText(a) + toText(b);

export function dateAt(time: number, line?: number): Date {
  return Math.abs(time) <= LATEST ? new Date(time) : fail("The date is out of range.", line);
}

/** A date that is worked out from another keeps its zone. */
export function movedTo(date: Date, time: number, line?: number): Date {
  const moved = dateAt(time, line);
  return date instanceof ClockDate ? new ClockDate(time, date.offset) : moved;
}

/** A date plus seconds, in either order. */
export function later(a: Known<Date | number>, b: Known<Date | number>, line: number): Known<Date> {
  if (a === null || b === null) return null;
  const [date, seconds] = a instanceof Date ? [a, b] : [b, a];
  return movedTo(date as Date, Number(date) + Math.round(Number(seconds) * 1000), line);
}

export const earlier = (date: Known<Date>, seconds: Known<number>, line: number): Known<Date> =>
  later(date, negate(seconds), line);

export const secondsApart = (a: Known<Date>, b: Known<Date>): Known<number> =>
  a === null || b === null ? null : (a.getTime() - b.getTime()) / 1000;

export function addAny(a: Value, b: Value, line: number): Value {
  if (typeof a === "string" || typeof b === "string") return join(a, b);
  if (a === null || b === null) return null;
  if (typeof a === "number" && typeof b === "number") return add(a, b, line);
  if (isDecimal(a) && isDecimal(b)) return addDecimals(a, b, line);
  if (a instanceof Date && typeof b === "number") return later(a, b, line);
  return fail(`Cannot add ${describeValue(a)} and ${describeValue(b)}.`, line);
}

export function finiteResult(result: Known<number>, name: string, line: number): Known<number> {
  if (result === null || Number.isFinite(result)) return result;
  return fail(`${name} has no finite result for these arguments.`, line);
}

export function wholeResult(result: Known<number>, name: string, line: number): Known<number> {
  return result === null ? null : whole(finiteResult(result, name, line)!, line);
}
