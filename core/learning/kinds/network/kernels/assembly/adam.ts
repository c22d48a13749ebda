import { readsInPlace, transpose } from "./batch";
import { isForHost, multiply } from "./multiply";
import { adamNatively, bits } from "./native";
import { FORGET_SQUARE, Network } from "./network";
import { madd, PANEL, splat, towards } from "./vector";

/**
 * One Adam step, over a batch of `rows`, for the weights from inputs `first` to `end` of a layer.
 * The bias goes with the last input.
 */
// prettier-ignore
export function adamUpdate(network: Network, order: usize, index: i32, first: i32, end: i32, rows: i32): void {
  const layer = network.layer(index);
  const isInPlace = index === 0 && readsInPlace(network);
  const source = (isInPlace ? network.inputs : layer.source) + 4 * <usize>first;
  const size = <usize>(end - first) * PANEL;
  const start = <usize>first * PANEL;
  const gradient = network.deltas + layer.offset + start;
  if (isInPlace || isForHost(end - first, rows, layer.panels)) {
    adamNatively(end - first, rows, layer.panels, source, 4, layer.sourcePitch, layer.errors, layer.pitch, PANEL, 0, gradient, PANEL, layer.panelSize, isInPlace ? order : 0,
      network.weights, network.deltas, network.means, network.squares, network.averages, network.kept,
      bits(1 / <f32>rows), bits(network.decay), bits(1 - network.momentum), bits(FORGET_SQUARE), bits(1 - network.shrink), bits(-network.rate), bits(network.epsilon), bits(network.averaging));
  } else {
    multiply(end - first, rows, layer.panels, source, 4, layer.sourcePitch, layer.errors, layer.pitch, PANEL, 0, gradient, PANEL, layer.panelSize);
    for (let column: usize = 0; column < layer.width; column += PANEL)
      step(network, layer.panel(column) + start, size, rows, network.decay, network.shrink);
  }
  if (end === layer.inputs) {
    const one = changetype<usize>(network) + offsetof<Network>("one");
    multiply(1, rows, layer.panels, one, 0, 0, layer.errors, layer.pitch, PANEL, 0, gradient + size, PANEL, layer.panelSize);
    for (let column: usize = 0; column < layer.width; column += PANEL)
      step(network, layer.panel(column) + start + size, PANEL, rows, 0, 0);
  }
  transpose(network, index, first, end);
}

/** Finds the summed gradient in `deltas`, and leaves the change of each weight there. */
function step(
  network: Network,
  offset: usize,
  size: usize,
  rows: i32,
  decay: f32,
  shrink: f32,
): void {
  const weights = network.weights;
  const deltas = network.deltas;
  const means = network.means;
  const squares = network.squares;
  const averages = network.averages;
  const kept = network.kept;
  const byRows = splat(1 / <f32>rows);
  const penalty = splat(decay);
  const forgetMean = splat(1 - network.momentum);
  const forgetSquare = splat(FORGET_SQUARE);
  const keep = splat(1 - shrink);
  const rate = splat(-network.rate);
  const epsilon = splat(network.epsilon);
  const averaging = splat(network.averaging);
  for (let at = offset; at < offset + size; at += 16) {
    let weight = v128.load(weights + at);
    let gradient = madd(weight, penalty, f32x4.mul(v128.load(deltas + at), byRows));
    if (kept) gradient = f32x4.mul(gradient, v128.load(kept + at));
    const mean = towards(v128.load(means + at), gradient, forgetMean);
    const square = towards(v128.load(squares + at), f32x4.mul(gradient, gradient), forgetSquare);
    const delta = f32x4.div(f32x4.mul(mean, rate), f32x4.add(f32x4.sqrt(square), epsilon));
    weight = madd(weight, keep, delta);
    v128.store(means + at, mean);
    v128.store(squares + at, square);
    v128.store(deltas + at, delta);
    v128.store(weights + at, weight);
    v128.store(averages + at, towards(v128.load(averages + at), weight, averaging));
  }
}
