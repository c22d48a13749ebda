// Each row's loss, with its first and second derivatives: its slope and its curve.
import { exp, log, splat, sumOfLanes } from "../../../network/kernels/assembly/vector";
import { Booster, chunkEnd, chunkStart, draw, mix } from "./booster";

// In the order of LOSSES in ../kernels.ts.
const SOFTMAX = 0;
const LOGISTIC = 1;
export const SQUARED = 2;
const COUNTS = 3;

// Purposes of `draw`.
const SIGNS = -1;
const LOTS = -2;

/** From the scores: the chunk's totals and, for training rows, the slopes and curves. */
export function judge(booster: Booster, chunk: i32): void {
  const one = splat(1);
  const loss = booster.loss;
  const outputs = booster.outputs;
  const pitch: usize = 4 * booster.pitch;
  const trained: usize = 4 * booster.heldFrom;
  const end: usize = 4 * chunkEnd(booster, chunk);
  let sizes = splat(0);
  let curves = splat(0);
  let squares = splat(0);
  let losses = splat(0);
  for (let at: usize = 4 * chunkStart(booster, chunk); at < end; at += 16) {
    const scores = booster.scores + at;
    const weight = v128.load(booster.weights + at);
    const logTotal = loss === SOFTMAX ? logSumExp(scores, outputs, pitch) : one;
    for (let output = 0; output < outputs; output++) {
      const score = v128.load(scores + output * pitch);
      const truth = v128.load(booster.truth + at + output * pitch);
      let slope = f32x4.sub(score, truth);
      let curve = one;
      let own: v128;
      if (loss === SOFTMAX) {
        const surprise = f32x4.sub(logTotal, score);
        const share = exp(f32x4.neg(surprise));
        slope = f32x4.sub(share, truth);
        curve = f32x4.abs(f32x4.mul(share, f32x4.sub(one, share)));
        own = f32x4.mul(truth, surprise);
      } else if (loss === LOGISTIC) {
        const odds = exp(f32x4.neg(f32x4.abs(score)));
        const likelier = f32x4.div(one, f32x4.add(one, odds));
        const other = f32x4.mul(odds, likelier);
        slope = f32x4.sub(v128.bitselect(likelier, other, f32x4.gt(score, splat(0))), truth);
        curve = f32x4.mul(likelier, other);
        own = f32x4.sub(f32x4.pmax(score, splat(0)), f32x4.mul(score, truth));
        own = f32x4.sub(own, log(likelier));
      } else if (loss === COUNTS) {
        // It follows Poisson's deviance, but is judged by the squared error like any value.
        curve = exp(score);
        slope = f32x4.sub(curve, truth);
        own = f32x4.mul(slope, slope);
      } else own = f32x4.mul(slope, slope);
      losses = f32x4.add(losses, f32x4.mul(own, weight));
      if (at >= trained) continue;
      slope = f32x4.mul(slope, weight);
      curve = f32x4.mul(curve, weight);
      v128.store(booster.slopes + at + output * trained, slope);
      v128.store(booster.curves + at + output * trained, curve);
      sizes = f32x4.add(sizes, f32x4.abs(slope));
      curves = f32x4.add(curves, curve);
      squares = f32x4.add(squares, f32x4.mul(slope, slope));
    }
  }
  v128.store(
    booster.totals + 16 * chunk,
    f32x4(sumOfLanes(sizes), sumOfLanes(curves), sumOfLanes(squares), sumOfLanes(losses)),
  );
}

function logSumExp(scores: usize, outputs: i32, pitch: usize): v128 {
  const end = scores + outputs * pitch;
  let largest = v128.load(scores);
  for (let at = scores; at < end; at += pitch) largest = f32x4.pmax(largest, v128.load(at));
  let total = splat(0);
  for (let at = scores; at < end; at += pitch) {
    total = f32x4.add(total, exp(f32x4.sub(v128.load(at), largest)));
  }
  return f32x4.add(largest, log(total));
}

/** Fills the planes. Integers add up to the same in any order, and subtract without error. */
export function quantise(booster: Booster, chunk: i32): void {
  const pitch: usize = 4 * booster.heldFrom;
  const end: usize = 4 * chunkEnd(booster, chunk);
  for (let plane = 0; plane < booster.planeCount; plane++) {
    const lane = 4 * plane - 2;
    const vectors = booster.planes + 4 * plane * pitch;
    for (let at: usize = 4 * chunkStart(booster, chunk); at < end; at += 16) {
      const a = plane === 0 ? i32x4.splat(1) : slopesAt(booster, lane, at);
      const b = plane === 0 ? curvesAt(booster, at) : slopesAt(booster, lane + 1, at);
      const c = slopesAt(booster, lane + 2, at);
      const d = slopesAt(booster, lane + 3, at);
      const to = vectors + 4 * at;
      v128.store(to, fronts(lows(a, b), lows(c, d)));
      v128.store(to, backs(lows(a, b), lows(c, d)), 16);
      v128.store(to, fronts(highs(a, b), highs(c, d)), 32);
      v128.store(to, backs(highs(a, b), highs(c, d)), 48);
    }
  }
}

/** A random byte for each row. */
export function drawLots(booster: Booster, chunk: i32): void {
  const start = draw(booster, LOTS, 0);
  const end = chunkEnd(booster, chunk);
  for (let row = chunkStart(booster, chunk); row < end; row += 4) {
    store<u32>(booster.lots + row, mix(start + row));
  }
}

function slopesAt(booster: Booster, lane: i32, at: usize): v128 {
  const lanes = booster.lanes;
  if (lane >= lanes) return i32x4.splat(0);
  const pitch: usize = 4 * booster.heldFrom;
  let total = v128.load(booster.slopes + lane * pitch + at);
  for (let output = lane + lanes; output < booster.outputs; output += lanes) {
    const sign = i32x4.splat(draw(booster, SIGNS, output) << 31);
    total = f32x4.add(total, v128.xor(sign, v128.load(booster.slopes + output * pitch + at)));
  }
  return rounded(f32x4.mul(total, splat(booster.slopeScale)));
}

function curvesAt(booster: Booster, at: usize): v128 {
  let total = splat(0);
  for (let output = 0; output < booster.outputs; output++) {
    total = f32x4.add(total, v128.load(booster.curves + 4 * output * booster.heldFrom + at));
  }
  return rounded(f32x4.mul(total, splat(booster.curveScale / <f32>booster.outputs)));
}

function rounded(floats: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(floats));
}

// Four vectors are transposed by taking the fronts and backs of their lows and highs.

export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 4, 1, 5);
}

export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 2, 6, 3, 7);
}

export function fronts(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 0, 2);
}

export function backs(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 1, 3);
}
