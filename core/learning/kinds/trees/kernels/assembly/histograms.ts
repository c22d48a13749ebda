// A histogram holds, for each slot of a choice, the sum of its rows' vectors.
import { Booster, choiceAt, chunkEnd, chunkStart, draw, featureAt, GAP } from "./booster";
import { histogramAt, leafAt } from "./booster";

// Purposes of `draw`.
const FEATURES = -3;
const OFFSETS = -4;

/** Samples the tree's features, and the thresholds that each offers. False if nothing changed. */
export function choose(booster: Booster): bool {
  const isSampled = booster.choiceCount < booster.featureCount;
  let isNew = isSampled || booster.roundCount === 0;
  for (let index = 0; index < booster.choiceCount; index++) {
    const choice = choiceAt(booster, index);
    if (isSampled) {
      const left = <u32>(booster.featureCount - index);
      const other = choiceAt(booster, index + (draw(booster, FEATURES, index) % left));
      const taken = other.feature;
      other.feature = choice.feature;
      choice.feature = taken;
    }
    const feature = featureAt(booster, choice.feature);
    let shift = 0;
    while (!feature.isCategory && (feature.bins - 1) >> shift >= booster.mostBins) shift++;
    choice.shift = shift;
    choice.offset = draw(booster, OFFSETS, index) & ((1 << shift) - 1);
    choice.slots = 2 + (min(feature.bins - 1 + choice.offset, 255) >> shift);
    if (shift > 0) isNew = true;
  }
  return isNew;
}

/** Fills the quads. */
export function pack(booster: Booster, chunk: i32): void {
  const end = chunkEnd(booster, chunk);
  for (let quad = 0; quad < booster.quadCount; quad++) {
    const words = booster.quads + 4 * quad * booster.heldFrom;
    for (let row = chunkStart(booster, chunk); row < end; row += 16) {
      const a = slotsAt(booster, 4 * quad, row);
      const b = slotsAt(booster, 4 * quad + 1, row);
      const c = slotsAt(booster, 4 * quad + 2, row);
      const d = slotsAt(booster, 4 * quad + 3, row);
      const to = words + 4 * row;
      storeWords(to, lowBytes(a, b), lowBytes(c, d));
      storeWords(to + 32, highBytes(a, b), highBytes(c, d));
    }
  }
}

function slotsAt(booster: Booster, index: i32, row: i32): v128 {
  // Adding to one slot over and over would be the slowest of fillers.
  if (index >= booster.choiceCount) return i32x4.splat(0x03020100);
  const choice = choiceAt(booster, index);
  const bins = v128.load(featureAt(booster, choice.feature).column + row);
  const coarse = i8x16.shr_u(i8x16.add_sat_u(bins, i8x16.splat(<i8>choice.offset)), choice.shift);
  return v128.andnot(i8x16.add(coarse, i8x16.splat(1)), i8x16.eq(bins, i8x16.splat(<i8>GAP)));
}

function lowBytes(a: v128, b: v128): v128 {
  return v128.shuffle<i8>(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function highBytes(a: v128, b: v128): v128 {
  return v128.shuffle<i8>(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function storeWords(to: usize, a: v128, b: v128): void {
  v128.store(to, v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(to, v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15), 16);
}

/** A quad's histograms: the smaller leaf's from its rows, and the larger's as what is left. */
export function tally(booster: Booster, quad: i32): void {
  const smaller = leafAt(booster, booster.smaller);
  const stride = booster.stride;
  for (let plane = 0; plane < booster.planeCount; plane++) {
    const sums = histogramAt(booster, booster.smaller, 4 * quad, plane);
    for (let member = 0; member < 4; member++) {
      const first = sums + member * stride;
      const end = first + 16 * choiceAt(booster, 4 * quad + member).slots;
      for (let at = first; at < end; at += 64) {
        v128.store(at, i32x4.splat(0));
        v128.store(at, i32x4.splat(0), 16);
        v128.store(at, i32x4.splat(0), 32);
        v128.store(at, i32x4.splat(0), 48);
      }
    }
    const vectors = smaller.count === booster.rows ? booster.planes : booster.gathered;
    const total = addRows(
      sums,
      stride,
      booster.quads + 4 * quad * booster.heldFrom,
      booster.order + 4 * smaller.first,
      vectors + 16 * plane * booster.heldFrom,
      smaller.count,
    );
    for (let member = 1; member <= 4; member++) v128.store(sums + member * stride - 16, total);
    if (booster.larger < 0) continue;
    const rest = histogramAt(booster, booster.larger, 4 * quad, plane) - sums;
    for (let member = 0; member < 4; member++) {
      const first = sums + member * stride;
      const end = first + 16 * choiceAt(booster, 4 * quad + member).slots;
      for (let at = first; at < end; at += 32) {
        v128.store(at + rest, i32x4.sub(v128.load(at + rest), v128.load(at)));
        v128.store(at + rest, i32x4.sub(v128.load(at + rest, 16), v128.load(at, 16)), 16);
      }
      const last = first + stride - 16 + rest;
      v128.store(last, i32x4.sub(v128.load(last), total));
    }
  }
}

function addRows(
  sums: usize,
  stride: usize,
  words: usize,
  order: usize,
  vectors: usize,
  count: i32,
): v128 {
  const second = sums + stride;
  const third = second + stride;
  const fourth = third + stride;
  let total = i32x4.splat(0);
  for (const end = order + 4 * count; order < end; order += 4, vectors += 16) {
    const slots = words + 4 * load<u32>(order);
    const vector = v128.load(vectors);
    const a = sums + ((<u32>load<u8>(slots)) << 4);
    const b = second + ((<u32>load<u8>(slots, 1)) << 4);
    const c = third + ((<u32>load<u8>(slots, 2)) << 4);
    const d = fourth + ((<u32>load<u8>(slots, 3)) << 4);
    v128.store(a, i32x4.add(v128.load(a), vector));
    v128.store(b, i32x4.add(v128.load(b), vector));
    v128.store(c, i32x4.add(v128.load(c), vector));
    v128.store(d, i32x4.add(v128.load(d), vector));
    total = i32x4.add(total, vector);
  }
  return total;
}
