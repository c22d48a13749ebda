import { activate, applySlope } from "./activation";
import { outputErrors } from "./loss";
import { multiplyPanel } from "./multiply";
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
  const entry = network.layer(0);
  const pitch = entry.sourcePitch;
  for (let slot = first; slot < first + rows; slot++) {
    const example = <usize>load<u32>(order + 4 * slot);
    copy(entry.source + <usize>slot * pitch, network.inputs + example * pitch, pitch);
  }
  for (let index = 0; index < network.layerCount; index++) {
    const layer = network.layer(index);
    forwardLayer(layer, weights, layer.source + <usize>first * layer.sourcePitch, first, rows);
  }
  for (let slot = first; slot < first + rows; slot++) {
    store<f32>(network.losses + 4 * slot, outputErrors(network, slot, load<u32>(order + 4 * slot)));
  }
}

export function forwardLayer(
  layer: Layer,
  weights: usize,
  source: usize,
  first: i32,
  rows: i32,
): void {
  const outputs = layer.outputs + <usize>first * layer.pitch;
  for (let column: usize = 0; column < layer.width; column += PANEL) {
    const panel = weights + layer.panel(column);
    const bias = panel + <usize>layer.inputs * PANEL;
    // prettier-ignore
    multiplyPanel(rows, layer.inputs, source, layer.sourcePitch, 4, panel, PANEL, bias, outputs + column, layer.pitch);
  }
  activate(layer.activation, outputs, <usize>rows * layer.pitch);
}

/** Passes the errors of rows that `forward` has seen back to every hidden layer. */
export function backward(network: Network, first: i32, rows: i32): void {
  for (let index = network.layerCount - 1; index > 0; index--) {
    const layer = network.layer(index);
    const below = network.layer(index - 1);
    const errors = layer.errors + <usize>first * layer.pitch;
    const start = <usize>first * below.pitch;
    for (let column: usize = 0; column < below.width; column += PANEL) {
      const panel = layer.transposed + column * <usize>layer.units;
      // prettier-ignore
      multiplyPanel(rows, layer.units, errors, layer.pitch, 4, panel, PANEL, 0, below.errors + start + column, below.pitch);
    }
    const size = <usize>rows * below.pitch;
    applySlope(below.activation, below.errors + start, below.outputs + start, size);
  }
}

/** Brings the transposed weights of some inputs up to date. The first layer needs none. */
export function transpose(network: Network, index: i32, first: i32, end: i32): void {
  if (index === 0) return;
  const layer = network.layer(index);
  const units = layer.units;
  const inputs = layer.inputs;
  const weights = network.weights + layer.offset;
  const transposed = layer.transposed;
  for (let unit = 0; unit < units; unit++) {
    const from = weights + <usize>((unit & ~7) * (inputs + 1) + (unit & 7)) * 4;
    const to = transposed + <usize>unit * PANEL;
    for (let input = first; input < end; input++) {
      const weight = load<f32>(from + <usize>input * PANEL);
      store<f32>(to + <usize>((input & ~7) * units + (input & 7)) * 4, weight);
    }
  }
}

/** Zeroes removed connections in a stretch of the parameters. */
export function holdRemoved(network: Network, offset: usize, size: usize): void {
  for (let at = offset; at < offset + size; at += 16) {
    const kept = v128.load(network.kept + at);
    v128.store(network.weights + at, f32x4.mul(v128.load(network.weights + at), kept));
    v128.store(network.deltas + at, f32x4.mul(v128.load(network.deltas + at), kept));
  }
}
