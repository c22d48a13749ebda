// The search for the best split, four slots at a time.
import { splat } from "../../../network/kernels/assembly/vector";
import { Booster, Candidate, candidateAt, choiceAt, draw, featureAt, GAP } from "./booster";
import { histogramAt, leafAt, SCRATCH } from "./booster";
import { backs, fronts, highs, lows } from "./loss";

// Where a quad's scratch keeps, for each slot, the gain and each side's Σ (Σ slope)² so far.
const LEFT_SQUARES = 1024;
const RIGHT_SQUARES = 2048;

// In units of what chance alone would gain, and of its square root.
const LEAST_GAIN: f32 = 1e-4;
const LUCK: f32 = 0.5;

export function canSplit(booster: Booster, index: i32): bool {
  const leaf = leafAt(booster, index);
  return leaf.depth < booster.mostDepth && leaf.count >= 2 * booster.leafRows;
}

/** Finds a quad's best split for the leaves from `first` to before `end` together. */
export function search(booster: Booster, quad: i32, first: i32, end: i32): void {
  const best = candidateAt(booster, first, quad);
  const gains = booster.scratch + quad * SCRATCH;
  best.leaf = first;
  best.score = -Infinity;
  for (let index = 4 * quad; index < min(4 * quad + 4, booster.choiceCount); index++) {
    const choice = choiceAt(booster, index);
    const isCategory = featureAt(booster, choice.feature).isCategory !== 0;
    let hasGaps = false;
    for (let leaf = first; leaf < end; leaf++) {
      if (load<i32>(histogramAt(booster, leaf, index, 0)) > 0) hasGaps = true;
    }
    for (let way = 0; way < (hasGaps && !isCategory ? 2 : 1); way++) {
      const gapsGoLeft = isCategory || way === 1;
      for (let slot = 0; slot < choice.slots; slot += 4) v128.store(gains + 4 * slot, splat(0));
      for (let leaf = first; leaf < end; leaf++) {
        if (canSplit(booster, leaf)) addGains(booster, leaf, index, gapsGoLeft, isCategory, gains);
      }
      offer(booster, best, index, gains, hasGaps ? way : -1);
    }
  }
}

/** Adds the gain of sending left the slots up to each one, or for a category that one alone. */
function addGains(
  booster: Booster,
  leaf: i32,
  index: i32,
  gapsGoLeft: bool,
  isCategory: bool,
  gains: usize,
): void {
  const size: usize = 4 * choiceAt(booster, index).slots;
  const carried = i32x4.splat(isCategory ? 0 : -1);
  const penalty = splat(booster.penalty * booster.curveScale + 1);
  const tooFew = i32x4.splat(booster.leafRows - 1);
  let whole: f32 = 0;
  for (let plane = booster.planeCount - 1; plane >= 0; plane--) {
    const sums = histogramAt(booster, leaf, index, plane);
    const total = v128.load(sums + booster.stride - 16);
    const totalA = v128.shuffle<i32>(total, total, 0, 0, 0, 0);
    const totalB = v128.shuffle<i32>(total, total, 1, 1, 1, 1);
    const totalC = v128.shuffle<i32>(total, total, 2, 2, 2, 2);
    const totalD = v128.shuffle<i32>(total, total, 3, 3, 3, 3);
    whole += f32x4.extract_lane(squares(totalC, totalD), 0);
    if (plane > 0) whole += f32x4.extract_lane(squares(totalA, totalB), 0);
    const unsplit = f32x4.div(splat(whole), f32x4.add(f32x4.convert_i32x4_s(totalB), penalty));
    const isFirst = plane === booster.planeCount - 1;
    let s3 = gapsGoLeft ? i32x4.splat(0) : i32x4.neg(v128.load(sums));
    for (let at: usize = 0; at < size; at += 16) {
      const from = sums + 4 * at;
      const s0 = i32x4.add(v128.and(s3, carried), v128.load(from));
      const s1 = i32x4.add(v128.and(s0, carried), v128.load(from, 16));
      const s2 = i32x4.add(v128.and(s1, carried), v128.load(from, 32));
      s3 = i32x4.add(v128.and(s2, carried), v128.load(from, 48));
      const a = fronts(lows(s0, s1), lows(s2, s3));
      const b = backs(lows(s0, s1), lows(s2, s3));
      const c = fronts(highs(s0, s1), highs(s2, s3));
      const d = backs(highs(s0, s1), highs(s2, s3));
      const restA = i32x4.sub(totalA, a);
      const restB = i32x4.sub(totalB, b);
      const to = gains + at;
      let left = squares(c, d);
      let right = squares(i32x4.sub(totalC, c), i32x4.sub(totalD, d));
      if (!isFirst) {
        left = f32x4.add(left, v128.load(to, LEFT_SQUARES));
        right = f32x4.add(right, v128.load(to, RIGHT_SQUARES));
      }
      if (plane > 0) {
        v128.store(to, f32x4.add(left, squares(a, b)), LEFT_SQUARES);
        v128.store(to, f32x4.add(right, squares(restA, restB)), RIGHT_SQUARES);
        continue;
      }
      left = f32x4.div(left, f32x4.add(f32x4.convert_i32x4_s(b), penalty));
      right = f32x4.div(right, f32x4.add(f32x4.convert_i32x4_s(restB), penalty));
      const isAllowed = i32x4.gt_s(i32x4.min_s(a, restA), tooFew);
      const gain = v128.and(f32x4.sub(f32x4.add(left, right), unsplit), isAllowed);
      v128.store(to, f32x4.add(v128.load(to), gain));
    }
  }
}

function squares(a: v128, b: v128): v128 {
  const first = f32x4.convert_i32x4_s(a);
  const second = f32x4.convert_i32x4_s(b);
  return f32x4.add(f32x4.mul(first, first), f32x4.mul(second, second));
}

/** Puts a choice's best slot against `best`. `gapWay` is 1 for left, 0 for right, −1 for no gaps. */
function offer(booster: Booster, best: Candidate, index: i32, gains: usize, gapWay: i32): void {
  const choice = choiceAt(booster, index);
  let tops = splat(0);
  for (let at = 0; at < choice.slots; at += 4) tops = f32x4.pmax(tops, v128.load(gains + 4 * at));
  tops = f32x4.pmax(tops, v128.shuffle<f32>(tops, tops, 2, 3, 0, 1));
  const top = f32x4.extract_lane(f32x4.pmax(tops, v128.shuffle<f32>(tops, tops, 1, 0, 3, 2)), 0);
  if (!(top * booster.gainScale > LEAST_GAIN)) return;
  // Luck lets features that are nearly as good take turns, which averages their errors out.
  const luck = draw(booster, booster.round.leaves + 256 * best.leaf, index);
  const bell = <f32>(<i32>(luck & 0xffff) - <i32>(luck >> 16)) / 26_755;
  const score = sqrt<f32>(top * booster.gainScale) + LUCK * bell;
  if (score <= best.score) return;
  let slot = 0;
  while (load<f32>(gains + 4 * slot) !== top) slot++;
  const feature = featureAt(booster, choice.feature);
  best.score = score;
  best.feature = choice.feature;
  if (feature.isCategory) {
    best.low = (slot - 1) & 255;
    best.span = 0;
    return;
  }
  // Empty slots give equal gains, and any of their thresholds is as good as the first.
  let last = slot;
  while (slot > 0 && last + 2 < choice.slots && load<f32>(gains + 4 * last, 4) === top) last++;
  slot += luck % <u32>(last - slot + 1);
  const bins = slot === 0 ? 0 : min((slot << choice.shift) - choice.offset, feature.bins);
  const gapsGoLeft = gapWay < 0 ? feature.usualBin < bins : gapWay === 1;
  best.low = gapsGoLeft ? GAP : 0;
  best.span = gapsGoLeft ? bins : bins - 1;
}
