import { activate, applySlope } from "./activation";
import { forwardLayer, holdRemoved } from "./batch";
import { outputErrors } from "./loss";
import { storePanel } from "./multiply";
import { bits, hasNative, updateAndSumNatively } from "./native";
import { Layer, Network } from "./network";
import { madd, PANEL, splat, sumOfLanes } from "./vector";

/** A layer of fewer inputs × panels takes less time than a call to the host. */
const LEAST_NATIVE = 150;

/**
 * Learns from `rows` examples, one at a time, and returns the sum of their losses. Each pass over
 * the weights both updates them for one example and feeds the next forward, so the two examples
 * take turns in slots 0 and 1.
 */
export function learnOnline(network: Network, order: usize, rows: i32): f64 {
  let example = <usize>load<u32>(order);
  for (let index = 0; index < network.layerCount; index++) {
    forwardLayer(network.layer(index), network.weights, sourceOf(network, index, example, 0), 0, 1);
  }
  let total: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const slot = row & 1;
    const next = <usize>load<u32>(order + 4 * min(row + 1, rows - 1));
    total += outputErrors(network, slot, example);
    for (let index = network.layerCount - 1; index > 0; index--) passBack(network, index, slot);
    for (let index = 0; index < network.layerCount; index++) {
      const layer = network.layer(index);
      const nextSource = sourceOf(network, index, next, slot ^ 1);
      updateAndFeed(network, layer, sourceOf(network, index, example, slot), nextSource, slot);
      if (!network.kept) continue;
      holdRemoved(network, layer.offset, layer.panel(layer.width) - layer.offset);
      forwardLayer(layer, network.weights, nextSource, slot ^ 1, 1);
    }
    example = next;
  }
  return total;
}

function sourceOf(network: Network, index: i32, example: usize, slot: i32): usize {
  const layer = network.layer(index);
  if (index === 0) return network.inputs + example * layer.sourcePitch;
  return layer.source + <usize>slot * layer.sourcePitch;
}

function passBack(network: Network, index: i32, slot: i32): void {
  const layer = network.layer(index);
  const below = network.layer(index - 1);
  const errors = layer.errors + <usize>slot * layer.pitch;
  const end = errors + layer.width;
  const start = <usize>slot * below.pitch;
  const results = below.errors + start;
  const inputs = layer.inputs;
  const weights = network.weights + layer.offset;
  const panelSize = <usize>(inputs + 1) * PANEL;
  for (let input = 0; input < inputs; input++) {
    let sum = splat(0);
    let weight = weights + <usize>input * PANEL;
    for (let error = errors; error < end; error += PANEL, weight += panelSize) {
      sum = madd(v128.load(weight), v128.load(error), sum);
      sum = madd(v128.load(weight, 16), v128.load(error, 16), sum);
    }
    store<f32>(results + 4 * input, sumOfLanes(sum));
  }
  applySlope(below.activation, results, below.outputs + start, below.width, 1);
}

function updateAndFeed(
  network: Network,
  layer: Layer,
  source: usize,
  next: usize,
  slot: i32,
): void {
  const errors = layer.errors + <usize>slot * layer.pitch;
  const outputs = layer.outputs + <usize>(slot ^ 1) * layer.pitch;
  const weights = network.weights + layer.offset;
  const deltas = network.deltas + layer.offset;
  // prettier-ignore
  updateAndSum(layer.inputs, layer.panels, source, next, errors, outputs, weights, deltas, -network.rate, network.momentum, 1 - network.decay);
  activate(layer.activation, outputs, layer.width);
}

/**
 * delta = momentum × delta + rate × source × error; weight = keep × weight + delta. Leaves in
 * `outputs` the sums of `next` through the new weights.
 */
// prettier-ignore
function updateAndSum(inputs: i32, panels: i32, source: usize, next: usize, errors: usize, outputs: usize, weights: usize, deltas: usize, ofRate: f32, ofMomentum: f32, ofKeep: f32): void {
  if (hasNative && panels > 1 && inputs * panels >= LEAST_NATIVE) {
    updateAndSumNatively(inputs, panels, source, next, errors, outputs, weights, deltas, bits(ofRate), bits(ofMomentum), bits(ofKeep));
    return;
  }
  const size = <usize>inputs * 4;
  const rate = splat(ofRate);
  const momentum = splat(ofMomentum);
  const keep = splat(ofKeep);
  for (let column: usize = 0; column < <usize>panels * PANEL; column += PANEL) {
    const stepLow = f32x4.mul(v128.load(errors + column), rate);
    const stepHigh = f32x4.mul(v128.load(errors + column, 16), rate);
    let low = splat(0);
    let high = splat(0);
    for (let at: usize = 0; at < size; at += 4, weights += PANEL, deltas += PANEL) {
      const input = v128.load32_splat(source + at);
      const nextInput = v128.load32_splat(next + at);
      const deltaLow = madd(v128.load(deltas), momentum, f32x4.mul(input, stepLow));
      const deltaHigh = madd(v128.load(deltas, 16), momentum, f32x4.mul(input, stepHigh));
      const weightLow = madd(v128.load(weights), keep, deltaLow);
      const weightHigh = madd(v128.load(weights, 16), keep, deltaHigh);
      storePanel(deltas, deltaLow, deltaHigh);
      storePanel(weights, weightLow, weightHigh);
      low = madd(weightLow, nextInput, low);
      high = madd(weightHigh, nextInput, high);
    }
    const deltaLow = madd(v128.load(deltas), momentum, stepLow);
    const deltaHigh = madd(v128.load(deltas, 16), momentum, stepHigh);
    const biasLow = madd(v128.load(weights), keep, deltaLow);
    const biasHigh = madd(v128.load(weights, 16), keep, deltaHigh);
    storePanel(deltas, deltaLow, deltaHigh);
    storePanel(weights, biasLow, biasHigh);
    storePanel(outputs + column, f32x4.add(low, biasLow), f32x4.add(high, biasHigh));
    weights += PANEL;
    deltas += PANEL;
  }
}
