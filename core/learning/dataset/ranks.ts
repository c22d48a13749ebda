// The values that sorting would put at a few places, without sorting.
import { Random } from "../../base";

const BUCKETS = 1024;
const sizes = new Int32Array(BUCKETS + 1);
// A pivot at a fixed place takes quadratic time on a peak or a dip. No answer depends on it.
const random = new Random(1);

/** `ranks` ascend, and count from 0. Overwrites `values`, none of which may be NaN. */
export function valuesAtRanks(values: Float64Array, ranks: readonly number[]): number[] {
  const places = [...ranks];
  const end = values.length > BUCKETS / 4 ? keepNear(values, places) : values.length;
  settle(values, 0, end, places, 0, places.length);
  return places.map((place) => values[place]);
}

/**
 * Cuts the range into even buckets, and moves forward the values of those that hold one of
 * `places`, which then count among these alone. Returns where they end.
 */
function keepNear(values: Float64Array, places: number[]): number {
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
  }
  const scale = BUCKETS / (max - min);
  if (!(scale > 0 && scale < Infinity)) return values.length;
  sizes.fill(0);
  for (let at = 0; at < values.length; at++) sizes[((values[at] - min) * scale) | 0]++;
  for (let bucket = 0, next = 0, passed = 0, dropped = 0; bucket <= BUCKETS; bucket++) {
    const first = next;
    passed += sizes[bucket];
    while (next < places.length && places[next] < passed) places[next++] -= dropped;
    if (next === first) dropped += sizes[bucket];
    sizes[bucket] = +(next > first);
  }
  let end = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    values[end] = value;
    end += sizes[((value - min) * scale) | 0];
  }
  return end;
}

/** Quickselect between `low` and `end`, for the `places` from `first` to before `last`. */
function settle(
  values: Float64Array,
  low: number,
  end: number,
  places: readonly number[],
  first: number,
  last: number,
): void {
  while (first < last && end - low > 1) {
    const pivot = values[low + random.below(end - low)];
    const less = moveToFront(values, low, end, pivot, false);
    const cut = less > low ? less : moveToFront(values, low, end, pivot, true);
    const start = first;
    while (first < last && places[first] < cut) first++;
    if (less > low) settle(values, low, cut, places, start, first);
    low = cut;
  }
}

/** Moves forward the values below `pivot`, or up to it, and returns where they end. */
function moveToFront(
  values: Float64Array,
  low: number,
  end: number,
  pivot: number,
  takesEqual: boolean,
): number {
  let front = low;
  for (let at = low; at < end; at++) {
    // Swapping every value is faster than a branch that goes wrong half of the time.
    const value = values[at];
    values[at] = values[front];
    values[front] = value;
    front += takesEqual ? +(value <= pivot) : +(value < pivot);
  }
  return front;
}
