// Sending rows down a tree: the sampled ones while it grows, and all of them once it stands.
import { Booster, CHUNK, chunkEnd, chunkStart, featureAt, splitOf, valuesOf } from "./booster";
import { gather } from "./histograms";

/** Sorts a chunk of the divided leaf's rows into `lefts` and `rights`. */
export function sort(booster: Booster, chunk: i32): void {
  const leaf = booster.divided;
  const first = leaf.first + chunk * CHUNK;
  const end = booster.order + 4 * min(first + CHUNK, leaf.first + leaf.count);
  const column = booster.column;
  const low = booster.split.low;
  const span = booster.split.span;
  let left = booster.lefts + 4 * first;
  let right = booster.rights + 4 * first;
  // The bins are fetched first, so that no store's address waits for a miss of the cache.
  const start = booster.order + 4 * first;
  const bins = booster.leafOfRow + first;
  for (let at = start, to = bins; at < end; at += 4, to++)
    store<u8>(to, load<u8>(column + load<u32>(at)));
  let next = <i32>load<u8>(bins);
  for (let at = start, from = bins; at < end; at += 4) {
    const row = load<u32>(at);
    const step = (<i32>(((next - low) & 255) <= span)) << 2;
    next = <i32>load<u8>(++from);
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right += 4 - step;
  }
  store<i32>(booster.leftCounts + 8 * chunk, <i32>((left - booster.lefts) >> 2) - first);
}

/** Puts a sorted chunk back in `order`, and gathers the side to be tallied, unless that has bands. */
export function settle(booster: Booster, chunk: i32): void {
  const leaf = booster.divided;
  const from = 4 * (leaf.first + chunk * CHUNK);
  const lefts = load<i32>(booster.leftCounts + 8 * chunk);
  const rights = min(CHUNK, leaf.count - chunk * CHUNK) - lefts;
  const leftsBefore = load<i32>(booster.leftCounts + 8 * chunk, 4);
  const rightsBefore = chunk * CHUNK - leftsBefore;
  const order = booster.order + 4 * leaf.first;
  copy(order + 4 * leftsBefore, booster.lefts + from, lefts);
  copy(order + 4 * (booster.leftCount + rightsBefore), booster.rights + from, rights);
  if (booster.bandCount > 0) return;
  if (booster.smaller === booster.split.leaf)
    gather(booster, booster.lefts + from, lefts, leftsBefore);
  else gather(booster, booster.rights + from, rights, rightsBefore);
}

/** `memory.copy` leaves WebAssembly, and is slow on shared memory. */
function copy(to: usize, from: usize, words: i32): void {
  let at: usize = 0;
  for (; at + 16 <= <usize>(4 * words); at += 16) v128.store(to + at, v128.load(from + at));
  for (; at < <usize>(4 * words); at += 4) store<u32>(to + at, load<u32>(from + at));
}

export function resetOrder(booster: Booster, chunk: i32): void {
  const order = booster.order;
  const end = chunkEnd(booster, chunk);
  for (let row = chunkStart(booster, chunk); row < end; row += 4) {
    v128.store(order + 4 * row, i32x4.add(i32x4.splat(row), i32x4(0, 1, 2, 3)));
  }
}

export function leafSumsAt(booster: Booster, chunk: i32, output: i32): usize {
  return booster.leafSums + 16 * (chunk * booster.outputs + output) * booster.mostLeaves;
}

/** Finds each row's leaf, and sums the training rows by leaf. */
export function place(booster: Booster, chunk: i32): void {
  const first = chunkStart(booster, chunk);
  const end = chunkEnd(booster, chunk);
  const leafOfRow = booster.leafOfRow;
  const leaves = booster.round.leaves;
  for (let row = first; row < end; row += 16) v128.store(leafOfRow + row, i8x16.splat(0));
  for (let leaf = 1; leaf < leaves; leaf++) {
    const split = splitOf(booster, leaf);
    const column = featureAt(booster, split.feature).column;
    const parent = i8x16.splat(<i8>split.leaf);
    const change = i8x16.splat(<i8>(split.leaf ^ leaf));
    const low = i8x16.splat(<i8>split.low);
    const span = i8x16.splat(<i8>split.span);
    for (let row = first; row < end; row += 16) {
      const now = v128.load(leafOfRow + row);
      const goesLeft = i8x16.le_u(i8x16.sub(v128.load(column + row), low), span);
      const moves = v128.andnot(i8x16.eq(now, parent), goesLeft);
      v128.store(leafOfRow + row, v128.xor(now, v128.and(moves, change)));
    }
  }
  const trained = min(end, booster.rows);
  for (let output = 0; output < booster.outputs; output++) {
    const sums = leafSumsAt(booster, chunk, output);
    const slopes = booster.slopes + 4 * output * booster.heldFrom;
    const curves = booster.curves + 4 * output * booster.heldFrom;
    for (let leaf = 0; leaf < leaves; leaf++) v128.store(sums + 16 * leaf, f32x4.splat(0));
    for (let row = first; row < trained; row++) {
      const to = sums + ((<u32>load<u8>(leafOfRow + row)) << 4);
      const slope = v128.load32_lane(slopes + 4 * row, f32x4.splat(1), 0);
      v128.store(to, f32x4.add(v128.load(to), v128.load32_lane(curves + 4 * row, slope, 1)));
    }
  }
}

export function addValues(booster: Booster, chunk: i32): void {
  const leafOfRow = booster.leafOfRow;
  const end = chunkEnd(booster, chunk);
  for (let output = 0; output < booster.outputs; output++) {
    const scores = booster.scores + 4 * output * booster.pitch;
    const values = valuesOf(booster) + 4 * output * booster.mostLeaves;
    for (let row = chunkStart(booster, chunk); row < end; row++) {
      const value = load<f32>(values + ((<u32>load<u8>(leafOfRow + row)) << 2));
      store<f32>(scores + 4 * row, load<f32>(scores + 4 * row) + value);
    }
  }
}
