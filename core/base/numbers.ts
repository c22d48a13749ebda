/** Adds from left to right. The sum of nothing is 0. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}

/** The nearest number to `value` in [low, high]. NaN stays NaN; `low` wins if it exceeds `high`. */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** `count` whole numbers in order, the first of which is `from`. */
export function countTo(count: number, from = 0): Int32Array {
  const numbers = new Int32Array(count);
  for (let index = 0; index < count; index++) numbers[index] = from + index;
  return numbers;
}

/** By halving: how many of `length` places hold, where all that do come before all that do not. */
export function countWhile(length: number, holds: (at: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the sorted numbers are at most `limit`, given that the answer is from `low` to `high`. */
export function countUpTo(
  sorted: ArrayLike<number>,
  limit: number,
  low = 0,
  high = sorted.length,
): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
