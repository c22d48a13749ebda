import { least, most } from "./sums";

const MOST_BUCKETS: usize = 1024;
const BUCKET_CELLS: usize = 2;
const FEW_CELLS: usize = 128;
/** Adding this rounds to a whole number, which is left in the low bits. */
const ROUNDER: f64 = 4503599627370496;

// A pivot at a fixed place takes quadratic time on a peak or a dip. No answer depends on it.
let noise: u32 = 1;

export function countBelow(cells: usize, count: usize, low: f64): i32 {
  const end = cells + 8 * count;
  const lows = f64x2.splat(low);
  let below = i64x2.splat(0);
  v128.store(end, lows);
  v128.store(end, lows, 16);
  for (; cells < end; cells += 32) {
    below = i64x2.sub(below, f64x2.lt(v128.load(cells), lows));
    below = i64x2.sub(below, f64x2.lt(v128.load(cells, 16), lows));
  }
  return i32x4.extract_lane(below, 0) + i32x4.extract_lane(below, 2);
}

/** Moves forward the cells from `low` to `high`, and returns their count. */
export function keepWithin(cells: usize, count: usize, low: f64, high: f64): usize {
  const end = cells + 8 * count;
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  let to = cells;
  store<f64>(end, NaN);
  for (let at = cells; at < end; at += 16) {
    const pair = v128.load(at);
    const kept = i64x2.bitmask(v128.and(f64x2.ge(pair, lows), f64x2.le(pair, highs)));
    v128.store64_lane(to, pair, 0);
    to += (kept & 1) << 3;
    v128.store64_lane(to, pair, 1);
    to += (kept & 2) << 2;
  }
  return (to - cells) >> 3;
}

/**
 * `places` lists ascending ranks. Moves the cells, and changes each rank to where the cell of that
 * rank then lies. `sizes` is room for 1,025 words.
 */
// prettier-ignore
export function settleRanks(cells: usize, count: usize, places: usize, ranks: usize, sizes: usize): void {
  const last = places + 4 * ranks;
  const end = count > FEW_CELLS ? keepNear(cells, count, places, last, sizes) : cells + 8 * count;
  settle(cells, cells, end, places, last);
}

/**
 * Cuts the range into even buckets, and moves forward the cells of those that hold one of the
 * places, which then count among these alone. Returns where they end.
 */
function keepNear(cells: usize, count: usize, next: usize, last: usize, sizes: usize): usize {
  const end = cells + 8 * count;
  const low = least(cells, count);
  const buckets = min(MOST_BUCKETS, count / BUCKET_CELLS);
  const scale = <f64>buckets / (most(cells, count) - low);
  if (!(scale > 0 && scale < Infinity)) return end;
  memory.fill(sizes, 0, 4 * (buckets + 1));
  for (let at = cells; at < end; at += 8) {
    const size = sizes + bucketOf(load<f64>(at), low, scale);
    store<u32>(size, load<u32>(size) + 1);
  }
  // Each size becomes how far a cell of the bucket moves the end of those that are kept.
  let size = sizes;
  for (let passed: u32 = 0, kept: u32 = 0; next < last; size += 4) {
    for (const rank = load<u32>(next); passed + load<u32>(size) <= rank; size += 4) {
      passed += load<u32>(size);
      store<u32>(size, 0);
    }
    const dropped = passed - kept;
    passed += load<u32>(size);
    kept += load<u32>(size);
    store<u32>(size, 8);
    for (; next < last && load<u32>(next) < passed; next += 4)
      store<u32>(next, load<u32>(next) - dropped);
  }
  memory.fill(size, 0, sizes + 4 * (buckets + 1) - size);
  let to = cells;
  for (let at = cells; at < end; at += 8) {
    const value = load<f64>(at);
    store<f64>(to, value);
    to += load<u32>(sizes + bucketOf(value, low, scale));
  }
  return to;
}

function bucketOf(value: f64, low: f64, scale: f64): usize {
  return (<usize>reinterpret<u64>((value - low) * scale + ROUNDER)) << 2;
}

/** Quickselect between `low` and `end`, for the places from `first` to before `last`. */
function settle(cells: usize, low: usize, end: usize, first: usize, last: usize): void {
  while (first < last && end - low > 8) {
    noise = noise * 1664525 + 1013904223;
    const pivot = load<f64>(low + 8 * <usize>((<u64>noise * <u64>(end - low)) >> 35));
    const less = moveToFront(low, end, pivot, false);
    const cut = less > low ? less : moveToFront(low, end, pivot, true);
    const start = first;
    while (first < last && cells + 8 * <usize>load<u32>(first) < cut) first += 4;
    if (less > low) settle(cells, low, cut, start, first);
    low = cut;
  }
}

/** Moves forward the cells below `pivot`, or up to it, and returns where they end. */
function moveToFront(front: usize, end: usize, pivot: f64, takesEqual: bool): usize {
  const pivots = f64x2.splat(pivot);
  for (let at = front; at < end; at += 8) {
    // Swapping every cell is faster than a branch that goes wrong half of the time.
    const value = v128.load64_splat(at);
    store<u64>(at, load<u64>(front));
    v128.store64_lane(front, value, 0);
    front +=
      i32x4.extract_lane(takesEqual ? f64x2.le(value, pivots) : f64x2.lt(value, pivots), 0) & 8;
  }
  return front;
}
