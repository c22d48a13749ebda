// A histogram holds, for each slot of a choice, the sum of its rows' vectors.
import { Booster, choiceAt, chunkEnd, chunkStart, draw, featureAt, GAP } from "./booster";
import { BLOCK, leafAt, placeOf } from "./booster";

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

/** Fills `slots`. */
export function pack(booster: Booster, chunk: i32): void {
  const end = chunkEnd(booster, chunk);
  const size = booster.rowSize;
  for (let row = chunkStart(booster, chunk); row < end; row += 16) {
    for (let quad = 0; quad < booster.quadCount; quad++) {
      const a = slotsAt(booster, 4 * quad, row);
      const b = slotsAt(booster, 4 * quad + 1, row);
      const c = slotsAt(booster, 4 * quad + 2, row);
      const d = slotsAt(booster, 4 * quad + 3, row);
      const to = booster.slots + row * size + 4 * quad;
      storeEight(to, size, lowBytes(a, b), lowBytes(c, d));
      storeEight(to + 8 * size, size, highBytes(a, b), highBytes(c, d));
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

function storeEight(to: usize, size: usize, a: v128, b: v128): void {
  storeFour(to, size, v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11));
  storeFour(to + 4 * size, size, v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15));
}

function storeFour(to: usize, size: usize, words: v128): void {
  v128.store32_lane(to, words, 0);
  v128.store32_lane(to + size, words, 1);
  v128.store32_lane(to + 2 * size, words, 2);
  v128.store32_lane(to + 3 * size, words, 3);
}

/** Copies the slots and vectors of some rows to the gathered ones, from `place` on. */
export function gather(booster: Booster, rows: usize, count: i32, place: i32): void {
  const end = rows + 4 * count;
  const size = booster.rowSize;
  const slots = booster.slots;
  for (let at = rows, to = booster.gatheredSlots + place * size; at < end; at += 4) {
    let from = slots + size * load<u32>(at);
    for (const last = to + size; to < last; to += 16, from += 16) v128.store(to, v128.load(from));
  }
  for (let plane = 0; plane < booster.planeCount; plane++) {
    const from = booster.planes + 16 * plane * booster.heldFrom;
    let to = booster.gatheredPlanes + 16 * (plane * booster.gatheredRoom + place);
    for (let at = rows; at < end; at += 4, to += 16)
      v128.store(to, v128.load(from + 16 * load<u32>(at)));
  }
}

/** Tallies one band of the smaller leaf's rows. */
export function tallyBand(booster: Booster, band: i32): void {
  const leaf = leafAt(booster, booster.smaller);
  const histogram = booster.bands + band * booster.histogramSize;
  const size = (leaf.count + booster.bandCount - 1) / booster.bandCount;
  const end = min((band + 1) * size, leaf.count);
  for (let quad = 0; quad < booster.quadCount; quad++) clear(booster, histogram, quad);
  for (let first = band * size; first < end; first += BLOCK) {
    const count = min(BLOCK, end - first);
    gather(booster, booster.order + 4 * (leaf.first + first), count, band * BLOCK);
    for (let quad = 0; quad < booster.quadCount; quad++)
      addGathered(booster, histogram, quad, band * BLOCK, count);
  }
}

/** A quad's histograms: the smaller leaf's from its rows or bands, and the larger's as what is left. */
export function tally(booster: Booster, quad: i32): void {
  const smaller = leafAt(booster, booster.smaller);
  clear(booster, smaller.histogram, quad);
  if (booster.bandCount === 0) addGathered(booster, smaller.histogram, quad, 0, smaller.count);
  for (let band = 0; band < booster.bandCount; band++) {
    combine(booster, smaller.histogram, booster.bands + band * booster.histogramSize, quad, 0);
  }
  if (booster.larger < 0) return;
  combine(booster, leafAt(booster, booster.larger).histogram, smaller.histogram, quad, -1);
}

function clear(booster: Booster, histogram: usize, quad: i32): void {
  const zero = i32x4.splat(0);
  for (let plane = 0; plane < booster.planeCount; plane++) {
    for (let choice = 4 * quad; choice < 4 * quad + 4; choice++) {
      const first = histogram + placeOf(booster, choice, plane);
      const end = first + 16 * choiceAt(booster, choice).slots;
      for (let at = first; at < end; at += 64) {
        v128.store(at, zero);
        v128.store(at, zero, 16);
        v128.store(at, zero, 32);
        v128.store(at, zero, 48);
      }
      v128.store(first + booster.stride - 16, zero);
    }
  }
}

/** Adds one histogram's quad to another's, or with a `sign` of −1 subtracts it. */
function combine(booster: Booster, to: usize, from: usize, quad: i32, sign: i32): void {
  const signs = i32x4.splat(sign);
  for (let plane = 0; plane < booster.planeCount; plane++) {
    for (let choice = 4 * quad; choice < 4 * quad + 4; choice++) {
      const first = placeOf(booster, choice, plane);
      const end = first + 16 * choiceAt(booster, choice).slots;
      for (let at = first; at < end; at += 32) {
        add(to + at, signed(v128.load(from + at), signs));
        add(to + at + 16, signed(v128.load(from + at, 16), signs));
      }
      const last = first + booster.stride - 16;
      add(to + last, signed(v128.load(from + last), signs));
    }
  }
}

function signed(vector: v128, signs: v128): v128 {
  return i32x4.sub(v128.xor(vector, signs), signs);
}

function add(to: usize, vector: v128): void {
  v128.store(to, i32x4.add(v128.load(to), vector));
}

function addGathered(booster: Booster, histogram: usize, quad: i32, place: i32, count: i32): void {
  const stride = booster.stride;
  const size = booster.rowSize;
  for (let plane = 0; plane < booster.planeCount; plane++) {
    const first = histogram + placeOf(booster, 4 * quad, plane);
    const second = first + stride;
    const third = second + stride;
    const fourth = third + stride;
    let slots = booster.gatheredSlots + place * size + 4 * quad;
    let at = booster.gatheredPlanes + 16 * (plane * booster.gatheredRoom + place);
    let total = i32x4.splat(0);
    // Many processors make a load wait for the addresses of all stores before it, so load early.
    let next = load<u32>(slots);
    for (const end = at + 16 * count; at < end; at += 16) {
      const word = next;
      next = load<u32>((slots += size));
      const vector = v128.load(at);
      add(first + ((word & 255) << 4), vector);
      add(second + ((word >> 4) & 0xff0), vector);
      add(third + ((word >> 12) & 0xff0), vector);
      add(fourth + ((word >> 24) << 4), vector);
      total = i32x4.add(total, vector);
    }
    for (let member = 1; member <= 4; member++) add(first + member * stride - 16, total);
  }
}
