import { applySlope } from "./activation";
import { Network } from "./network";
import { exp, log, madd, realLanes, splat, sumOfLanes } from "./vector";

// In the order of LOSS_CODES in ../kernels.ts.
const SOFTMAX = 0;
const BINARY = 1;
const SQUARED = 2;

/** Writes the last layer's errors for an example whose outputs are in `slot`, and returns its loss. */
export function outputErrors(network: Network, slot: i32, example: usize): f32 {
  const layer = network.last;
  const outputs = layer.outputs + <usize>slot * layer.pitch;
  const errors = layer.errors + <usize>slot * layer.pitch;
  const targets = network.targets + example * layer.pitch;
  const units = layer.units;
  let loss: f32;
  if (network.growthMean > 0) grow(network, outputs);
  if (network.loss === SOFTMAX) loss = softmax(outputs, targets, errors, units);
  else if (network.loss === BINARY) loss = binary(outputs, targets, errors, units);
  else {
    loss =
      network.loss === SQUARED
        ? squared(outputs, targets, errors, units, network.tolerance)
        : pairwise(outputs, targets, errors, units);
    applySlope(layer.activation, errors, outputs, layer.width, 1);
  }
  const weight = load<f32>(network.rowWeights + 4 * example);
  if (weight === 1) return loss;
  for (let at = errors; at < errors + layer.width; at += 16) {
    v128.store(at, f32x4.mul(v128.load(at), splat(weight)));
  }
  return loss * weight;
}

/** The errors then skip the exponential's slope, which makes them those of a Poisson deviance. */
function grow(network: Network, output: usize): void {
  const power = exp(splat(min(load<f32>(output), network.growthMost)));
  store<f32>(output, network.growthMean * (f32x4.extract_lane(power, 0) - 1));
}

function softmax(outputs: usize, targets: usize, errors: usize, units: i32): f32 {
  let most = splat(-Infinity);
  for (let unit = 0; unit < units; unit += 4) {
    const output = v128.load(outputs + 4 * unit);
    most = f32x4.pmax(most, v128.bitselect(output, most, realLanes(unit, units)));
  }
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
  let total = splat(0);
  let truth = splat(0);
  for (let unit = 0; unit < units; unit += 4) {
    const shifted = f32x4.sub(v128.load(outputs + 4 * unit), most);
    const part = v128.and(exp(shifted), realLanes(unit, units));
    v128.store(errors + 4 * unit, part);
    total = f32x4.add(total, part);
    truth = madd(shifted, v128.load(targets + 4 * unit), truth);
  }
  total = splat(sumOfLanes(total));
  for (let unit = 0; unit < units; unit += 4) {
    const share = f32x4.div(v128.load(errors + 4 * unit), total);
    v128.store(errors + 4 * unit, f32x4.sub(share, v128.load(targets + 4 * unit)));
  }
  return f32x4.extract_lane(log(total), 0) - sumOfLanes(truth);
}

/** Cross-entropy of logistic outputs, whose slope cancels. */
function binary(outputs: usize, targets: usize, errors: usize, units: i32): f32 {
  let total = splat(0);
  for (let unit = 0; unit < units; unit += 4) {
    const difference = f32x4.sub(v128.load(outputs + 4 * unit), v128.load(targets + 4 * unit));
    const error = v128.and(difference, realLanes(unit, units));
    v128.store(errors + 4 * unit, error);
    total = f32x4.sub(total, log(f32x4.pmax(f32x4.sub(splat(1), f32x4.abs(error)), splat(1e-8))));
  }
  return sumOfLanes(total);
}

function squared(outputs: usize, targets: usize, errors: usize, units: i32, tolerance: f32): f32 {
  let total = splat(0);
  for (let unit = 0; unit < units; unit += 4) {
    const difference = f32x4.sub(v128.load(outputs + 4 * unit), v128.load(targets + 4 * unit));
    const forgiven = f32x4.le(f32x4.abs(difference), splat(tolerance));
    const error = v128.and(difference, v128.andnot(realLanes(unit, units), forgiven));
    v128.store(errors + 4 * unit, error);
    total = madd(error, error, total);
  }
  return sumOfLanes(total) / 2;
}

/** BP-MLL: (Σ over the row's labels of e^−c)(Σ over the others of e^c), by the number of pairs. */
function pairwise(outputs: usize, targets: usize, errors: usize, units: i32): f32 {
  let present = splat(0);
  let absent = splat(0);
  let labels = 0;
  for (let unit = 0; unit < units; unit += 4) {
    const target = v128.load(targets + 4 * unit); // ±1, and 0 in the padding
    const part = exp(f32x4.neg(f32x4.mul(target, v128.load(outputs + 4 * unit))));
    const isLabel = f32x4.gt(target, splat(0));
    v128.store(errors + 4 * unit, part);
    present = f32x4.add(present, v128.and(part, isLabel));
    absent = f32x4.add(absent, v128.and(part, f32x4.lt(target, splat(0))));
    labels += popcnt(i32x4.bitmask(isLabel));
  }
  const pairs = <f32>labels * <f32>(units - labels);
  const byPairs: f32 = pairs > 0 ? 1 / pairs : 0;
  const forLabel = splat(-sumOfLanes(absent) * byPairs);
  const forOther = splat(sumOfLanes(present) * byPairs);
  for (let unit = 0; unit < units; unit += 4) {
    const isLabel = f32x4.gt(v128.load(targets + 4 * unit), splat(0));
    const factor = v128.and(v128.bitselect(forLabel, forOther, isLabel), realLanes(unit, units));
    v128.store(errors + 4 * unit, f32x4.mul(v128.load(errors + 4 * unit), factor));
  }
  return pairs > 0 ? (sumOfLanes(present) * sumOfLanes(absent)) / pairs : NaN;
}
