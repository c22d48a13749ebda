import { FORGET_SQUARE, Lookup, Network } from "./network";
import { madd, realLanes, splat, towards } from "./vector";

// How many times the layers' rate each part of a lookup learns at.
const FACTOR_PACE: f32 = 4;
const ROW_PACE: f32 = 2;
/** The most that one step changes a unit's factor by. */
const MOST_CHANGE: f32 = 0.1;

/** Fills a slot of the first layer's source from an example's places in the lookups. */
export function lookUp(network: Network, weights: usize, example: usize, slot: i32): void {
  const entry = network.layer(0);
  const units = entry.source + <usize>slot * entry.sourcePitch;
  const places = network.inputs + example * network.inputPitch;
  const count = network.lookupCount;
  for (let index = 0; index < count; index++) {
    const lookup = network.lookup(index);
    const place = load<f32>(places + 4 * index);
    const pitch = lookup.pitch;
    const row = weights + lookup.offset + <usize>(<i32>place) * pitch;
    const share = splat(place - floor(place));
    // The padding of a row spills over the next input's units, which are written after it.
    const to = units + lookup.unit;
    for (let at: usize = 0; at < pitch; at += 16) {
      v128.store(to + at, towards(v128.load(row + at), v128.load(row + pitch + at), share));
    }
  }
}

/** One Adam step, over a batch of `rows`, for the lookups from `first` to `end`. */
export function updateLookups(
  network: Network,
  order: usize,
  first: i32,
  end: i32,
  rows: i32,
): void {
  for (let index = first; index < end; index++) {
    const lookup = network.lookup(index);
    for (let lane: usize = 0; lane < lookup.pitch; lane += 16) {
      gatherGradient(network, index, lane, order, rows);
      step(network, lookup, lookup.offset + lane);
    }
  }
}

/** Leaves in `deltas` the mean gradient of four of a lookup's units. */
function gatherGradient(network: Network, index: i32, lane: usize, order: usize, rows: i32): void {
  const lookup = network.lookup(index);
  const pitch = lookup.pitch;
  const gradient = network.deltas + lookup.offset + lane;
  for (let row = 0; row <= lookup.rows; row++) v128.store(gradient + <usize>row * pitch, splat(0));
  const byRows = v128.and(splat(1 / <f32>rows), realLanes(<i32>(lane >> 2), lookup.units));
  const places = network.inputs + 4 * index;
  const inputPitch = network.inputPitch;
  const errorPitch = network.layer(0).sourcePitch;
  let errors = network.inputErrors + lookup.unit + lane;
  for (let slot = 0; slot < rows; slot++, errors += errorPitch) {
    const place = load<f32>(places + <usize>load<u32>(order + 4 * slot) * inputPitch);
    const row = gradient + <usize>(<i32>place) * pitch;
    const error = f32x4.mul(v128.load(errors), byRows);
    const later = f32x4.mul(error, splat(place - floor(place)));
    v128.store(row, f32x4.add(v128.load(row), f32x4.sub(error, later)));
    v128.store(row + pitch, f32x4.add(v128.load(row + pitch), later));
  }
}

/**
 * Adam works on a factor for each unit, which lets a useless input fade fast, and on the rows. For
 * knots it works on the rise of each segment, outwards from the middle, which keeps curves smooth.
 */
function step(network: Network, lookup: Lookup, start: usize): void {
  const pitch = lookup.pitch;
  const end = start + <usize>lookup.rows * pitch;
  const weights = network.weights;
  const gradients = network.deltas;
  let slope = splat(0);
  for (let at = start; at < end; at += pitch) {
    slope = madd(v128.load(gradients + at), v128.load(weights + at), slope);
  }
  const change = adam(network, end, f32x4.add(slope, splat(network.fade)), FACTOR_PACE);
  const bounded = f32x4.pmin(f32x4.pmax(change, splat(-MOST_CHANGE)), splat(MOST_CHANGE));
  const factor = f32x4.add(splat(1 - network.shrink), bounded);

  const knots = lookup.knots;
  const knotsEnd = start + <usize>knots * pitch;
  if (knots > 0) {
    const middle = start + <usize>(knots >> 1) * pitch;
    const pace = ROW_PACE / sqrt(<f32>knots);
    bend(network, middle, start, -pitch, pace);
    bend(network, middle, knotsEnd - pitch, pitch, pace);
    v128.store(gradients + middle, splat(0));
  }
  const penalty = splat(network.rowPenalty);
  for (let at = knotsEnd; at < end; at += pitch) {
    const gradient = madd(v128.load(weights + at), penalty, v128.load(gradients + at));
    v128.store(gradients + at, adam(network, at, gradient, ROW_PACE));
  }
  const averages = network.averages;
  const averaging = splat(network.averaging);
  for (let at = start; at < end; at += pitch) {
    const weight = madd(v128.load(weights + at), factor, v128.load(gradients + at));
    v128.store(weights + at, weight);
    v128.store(averages + at, towards(v128.load(averages + at), weight, averaging));
  }
}

/** Turns the gradients of the knots after `middle`, up to `last`, into their changes. */
function bend(network: Network, middle: usize, last: usize, stride: usize, pace: f32): void {
  const gradients = network.deltas;
  let beyond = splat(0);
  for (let at = last; at !== middle; at -= stride) {
    beyond = f32x4.add(beyond, v128.load(gradients + at));
    v128.store(gradients + at, adam(network, at, beyond, pace));
  }
  let change = splat(0);
  for (let at = middle; at !== last; at += stride) {
    change = f32x4.add(change, v128.load(gradients + at + stride));
    v128.store(gradients + at + stride, change);
  }
}

/** Updates the moments at `at`, and returns the change at `pace` times the rate. */
function adam(network: Network, at: usize, gradient: v128, pace: f32): v128 {
  const mean = towards(v128.load(network.means + at), gradient, splat(1 - network.momentum));
  const power = f32x4.mul(gradient, gradient);
  const square = towards(v128.load(network.squares + at), power, splat(FORGET_SQUARE));
  v128.store(network.means + at, mean);
  v128.store(network.squares + at, square);
  const size = f32x4.add(f32x4.sqrt(square), splat(network.epsilon));
  return f32x4.div(f32x4.mul(mean, splat(-network.rate * pace)), size);
}
