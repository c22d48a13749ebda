import { fail } from "../errors";
import { describeValue } from "../text";
import { sameValue, type Value } from "../values";

type Truth = boolean | null;
type Comparison = <Type extends Value>(a: Type, b: Type) => Truth;

export const not = (a: Truth): Truth => (a === null ? null : !a);
/** `a` is not false, and for `or` not true: the caller has short-circuited. */
export const and = (a: Truth, b: Truth): Truth => (b === true ? a : b);
export const or = (a: Truth, b: Truth): Truth => (b === false ? a : b);

export const eq: Comparison = (a, b) => (a === null || b === null ? null : a === b);
export const ne: Comparison = (a, b) => (a === null || b === null ? null : a !== b);
export const lt: Comparison = (a, b) => (a === null || b === null ? null : a < b);
export const le: Comparison = (a, b) => (a === null || b === null ? null : a <= b);
export const gt: Comparison = (a, b) => (a === null || b === null ? null : a > b);
export const ge: Comparison = (a, b) => (a === null || b === null ? null : a >= b);

/** 0 for equal values of any type, 1 for different ones. */
export function difference(a: Value, b: Value): number | null {
  if (a === null || b === null) return null;
  return sameValue(a, b) ? 0 : 1;
}

/** −1, 0 or 1 for two numbers, texts, dates or Booleans. */
export function order(a: Value, b: Value, line?: number): number | null {
  if (a === null || b === null) return null;
  const isOrdered =
    typeof a === "object" ? a instanceof Date && b instanceof Date : typeof a === typeof b;
  if (!isOrdered) fail(`Cannot compare ${describeValue(a)} with ${describeValue(b)}.`, line);
  return a < b ? -1 : a > b ? 1 : 0;
}
