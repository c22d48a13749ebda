import { countWhile } from "../../../base";

/**
 * A set of values as sorted closed ranges, flat: low, high, low, high. Booleans and texts are
 * numbered, and unknown is −Infinity, so one kind of set serves every type.
 */
export type Ranges = readonly number[];

const LARGEST = Number.MAX_VALUE;
export const UNKNOWN: Ranges = [-Infinity, -Infinity];
export const KNOWN: Ranges = [-LARGEST, LARGEST];

const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

/** The next value up: the next whole number, or the next double. */
export function after(value: number, whole: boolean): number {
  if (whole && Math.abs(value) < 2 ** 53) return Math.floor(value) + 1;
  if (value === 0) return Number.MIN_VALUE;
  double[0] = value;
  bits[0] += value > 0 ? 1n : -1n;
  return double[0];
}

export function before(value: number, whole: boolean): number {
  return -after(-value, whole);
}

export function intersect(a: Ranges, b: Ranges): Ranges {
  if (a.length === 2 && b.length === 2) {
    const low = Math.max(a[0], b[0]);
    const high = Math.min(a[1], b[1]);
    return low <= high ? [low, high] : [];
  }
  const shared: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const low = Math.max(a[i], b[j]);
    const high = Math.min(a[i + 1], b[j + 1]);
    if (low <= high) shared.push(low, high);
    if (a[i + 1] < b[j + 1]) i += 2;
    else j += 2;
  }
  return shared;
}

export function meet(a: Ranges, b: Ranges): boolean {
  if (a.length === 2 && b.length === 2) return a[0] <= b[1] && b[0] <= a[1];
  if (a.length > b.length) return meet(b, a);
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i + 1] < b[j]) i += 2;
    else if (b[j + 1] >= a[i]) return true;
    // A gap among the rows of a long table has as many ranges as there are rows.
    else j = b.length > 16 ? firstReaching(b, a[i]) : j + 2;
  }
  return false;
}

function firstReaching(ranges: Ranges, value: number): number {
  return 2 * countWhile(ranges.length / 2, (at) => ranges[2 * at + 1] < value);
}

/** What is in `a` and not in `b`. */
export function without(a: Ranges, b: Ranges, whole: boolean): Ranges {
  const outside: number[] = [];
  let low = -Infinity;
  for (let i = 0; i < b.length; i += 2) {
    if (low < b[i]) outside.push(low, before(b[i], whole));
    low = after(b[i + 1], whole);
  }
  if (low <= LARGEST) outside.push(low, LARGEST);
  return intersect(a, outside);
}

export function unionOf(all: readonly Ranges[]): Ranges {
  let count = 0;
  for (let at = 0; at < all.length; at++) count += all[at].length / 2;
  const [lows, highs] = [new Float64Array(count), new Float64Array(count)];
  for (let at = 0; at < all.length; at++) {
    const ranges = all[at];
    for (let low = 0; low < ranges.length; low += 2) {
      lows[--count] = ranges[low];
      highs[count] = ranges[low + 1];
    }
  }
  lows.sort();
  highs.sort();
  const union: number[] = [];
  for (let at = 0; at < lows.length; at++) {
    if (at === 0 || lows[at] > highs[at - 1]) union.push(lows[at], highs[at]);
    else union[union.length - 1] = highs[at];
  }
  return union;
}

export function pointsOf(values: Iterable<number>): Ranges {
  return [...new Set(values)].sort((a, b) => a - b).flatMap((value) => [value, value]);
}

/** A member that reads well: short, and not negative where there is a choice. */
export function exampleOf(ranges: Ranges): number {
  let at = 0;
  while (at + 2 < ranges.length && ranges[at + 1] < 0) at += 2;
  const [low, high] = [ranges[at], ranges[at + 1]];
  if (low <= 0 && high >= 0) return 0;
  for (let scale = 1; scale < 1e15; scale *= 10) {
    const nearest = high < 0 ? Math.floor(high * scale) : Math.ceil(low * scale);
    const fitting = [nearest, nearest + Math.sign(high)]
      .map((scaled) => scaled / scale)
      .find((value) => value >= low && value <= high);
    if (fitting !== undefined) return fitting;
  }
  return low;
}
