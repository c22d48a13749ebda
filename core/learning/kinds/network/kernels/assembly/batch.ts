import { activate, applySlope, drop } from "./activation";
import { lookUp } from "./lookup";
import { outputErrors } from "./loss";
import { isForHost, multiply, storePanel } from "./multiply";
import { multiplyNatively } from "./native";
import { Layer, Network } from "./network";
import { copy, PANEL } from "./vector";

/** Passes the examples that `order` lists at `first` and after through `weights`, noting each loss. */
export function forward(
  network: Network,
  weights: usize,
  order: usize,
  first: i32,
  rows: i32,
): void {
  // Reading each row's target and weight now lets their cache misses overlap.
  for (let slot = first; slot < first + rows; slot++) {
    const example = <usize>load<u32>(order + 4 * slot);
    const target = load<f32>(network.targets + example * network.last.pitch);
    store<f32>(network.losses + 4 * slot, target + load<f32>(network.rowWeights + 4 * example));
  }
  const isInPlace = readsInPlace(network);
  if (isInPlace) {
    const layer = network.layer(0);
    forwardLayer(layer, weights, network.inputs, first, rows, order + 4 * first);
  } else if (network.lookupCount === 0) gather(network, order, first, rows);
  else {
    for (let slot = first; slot < first + rows; slot++)
      lookUp(network, weights, <usize>load<u32>(order + 4 * slot), slot);
  }
  for (let index = isInPlace ? 1 : 0; index < network.layerCount; index++) {
    const layer = network.layer(index);
    dropInputs(network, index, layer.source, first, rows);
    forwardLayer(layer, weights, layer.source + <usize>first * layer.sourcePitch, first, rows);
  }
  for (let slot = first; slot < first + rows; slot++) {
    store<f32>(network.losses + 4 * slot, outputErrors(network, slot, load<u32>(order + 4 * slot)));
  }
}

/** Whether the host takes all products of the first layer, and finds their rows among the examples. */
export function readsInPlace(network: Network): bool {
  const layer = network.layer(0);
  return network.lookupCount === 0 && isForHost(4, layer.inputs, layer.panels);
}

/** Copies examples into the first layer's source, four abreast so that their cache misses overlap. */
function gather(network: Network, order: usize, first: i32, rows: i32): void {
  const pitch = network.layer(0).sourcePitch;
  const inputs = network.inputs;
  let to = network.layer(0).source + <usize>first * pitch;
  let next = order + 4 * first;
  for (; rows >= 4; rows -= 4, next += 16, to += 4 * pitch) {
    const a = inputs + <usize>load<u32>(next) * pitch;
    const b = inputs + <usize>load<u32>(next, 4) * pitch;
    const c = inputs + <usize>load<u32>(next, 8) * pitch;
    const d = inputs + <usize>load<u32>(next, 12) * pitch;
    for (let at: usize = 0; at < pitch; at += PANEL) {
      copyPanel(to + at, a + at);
      copyPanel(to + pitch + at, b + at);
      copyPanel(to + 2 * pitch + at, c + at);
      copyPanel(to + 3 * pitch + at, d + at);
    }
  }
  for (; rows > 0; rows--, next += 4, to += pitch)
    copy(to, inputs + <usize>load<u32>(next) * pitch, pitch);
}

function copyPanel(to: usize, from: usize): void {
  storePanel(to, v128.load(from), v128.load(from, 16));
}

/** Only the host can take the rows of `source` that an `order` lists. */
export function forwardLayer(
  layer: Layer,
  weights: usize,
  source: usize,
  first: i32,
  rows: i32,
  order: usize = 0,
): void {
  const outputs = layer.outputs + <usize>first * layer.pitch;
  const panel = weights + layer.offset;
  const bias = panel + <usize>layer.inputs * PANEL;
  // prettier-ignore
  if (order) multiplyNatively(rows, layer.inputs, layer.panels, source, layer.sourcePitch, 4, panel, PANEL, layer.panelSize, bias, outputs, layer.pitch, PANEL, order);
  else multiply(rows, layer.inputs, layer.panels, source, layer.sourcePitch, 4, panel, PANEL, layer.panelSize, bias, outputs, layer.pitch, PANEL);
  activate(layer.activation, outputs, <usize>rows * layer.pitch);
}

/** Applies dropout to the hidden outputs that enter a layer, or alike to their errors. */
function dropInputs(network: Network, index: i32, array: usize, first: i32, rows: i32): void {
  if (index === 0) return;
  const pitch = network.layer(index).sourcePitch;
  const noise = network.noise + index * 0x3c6ef372;
  drop(array, <usize>first * pitch, <usize>(first + rows) * pitch, network.dropout, noise);
}

/** Passes the errors of rows that `forward` has seen back to every hidden layer, and to lookups. */
export function backward(network: Network, first: i32, rows: i32): void {
  for (let index = network.layerCount - 1; index > 0; index--) {
    const below = network.layer(index - 1);
    const start = <usize>first * below.pitch;
    const size = <usize>rows * below.pitch;
    passBack(network, index, below.errors, first, rows);
    applySlope(
      below.activation,
      below.errors + start,
      below.outputs + start,
      size,
      1 - network.dropout,
    );
  }
  if (network.lookupCount > 0) passBack(network, 0, network.inputErrors, first, rows);
}

function passBack(network: Network, index: i32, into: usize, first: i32, rows: i32): void {
  const layer = network.layer(index);
  const errors = layer.errors + <usize>first * layer.pitch;
  const results = into + <usize>first * layer.sourcePitch;
  const panels = (layer.inputs + 7) >> 3;
  // prettier-ignore
  multiply(rows, layer.units, panels, errors, layer.pitch, 4, layer.transposed, PANEL, PANEL * <usize>layer.units, 0, results, layer.sourcePitch, PANEL);
  dropInputs(network, index, into, first, rows);
}

/** Brings the transposed weights of some inputs up to date, where a layer has them. */
export function transpose(network: Network, index: i32, first: i32, end: i32): void {
  const layer = network.layer(index);
  const transposed = layer.transposed;
  if (!transposed) return;
  const units = layer.units;
  const inputs = layer.inputs;
  const weights = network.weights + layer.offset;
  for (let unit = 0; unit < units; unit += 4) {
    const count = min(4, units - unit);
    const panel = weights + <usize>((unit & ~7) * (inputs + 1) + (unit & 7)) * 4;
    for (let input = first; input < end;) {
      const from = panel + <usize>input * PANEL;
      const to = transposed + <usize>unit * PANEL + <usize>((input & ~7) * units + (input & 7)) * 4;
      if (count === 4 && input + 4 <= end) {
        transposeSquare(from, to);
        input += 4;
        continue;
      }
      for (let at = 0; at < count; at++)
        store<f32>(to + <usize>at * PANEL, load<f32>(from + 4 * at));
      input++;
    }
  }
}

/** Four floats from each of four rows, which lie a panel apart. */
function transposeSquare(from: usize, to: usize): void {
  const a = v128.load(from);
  const b = v128.load(from, PANEL);
  const c = v128.load(from, 2 * PANEL);
  const d = v128.load(from, 3 * PANEL);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 1, 3), PANEL);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 2 * PANEL);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 3 * PANEL);
}

/** Zeroes removed connections in a stretch of the parameters. */
export function holdRemoved(network: Network, offset: usize, size: usize): void {
  for (let at = offset; at < offset + size; at += 16) {
    const kept = v128.load(network.kept + at);
    v128.store(network.weights + at, f32x4.mul(v128.load(network.weights + at), kept));
    v128.store(network.deltas + at, f32x4.mul(v128.load(network.deltas + at), kept));
  }
}
