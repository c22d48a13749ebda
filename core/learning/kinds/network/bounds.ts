// Affine arithmetic: while one input moves, each unit is `mid + slope × t ± error`, for one t in −1…1.
import { sum } from "../../../base";
import { totalUnits } from "../../model/units";
import type { Bounder } from "../kind";
import { placeOf, unitWriter } from "./embedding";
import { ACTIVATIONS, grown } from "./forward";
import type { Activation, NetworkModel } from "./layers";

interface Unit {
  mid: number;
  slope: number;
  error: number;
}

/** Shares of a number's size: two roundings to float32, and all those of a long sum of doubles. */
const SINGLE = 1.3e-7;
const DOUBLE = 1e-10;

const sizeOf = ({ mid, slope, error }: Unit): number => Math.abs(mid) + Math.abs(slope) + error;

function rangeOf({ mid, slope, error }: Unit): [low: number, high: number] {
  const reach = Math.abs(slope) + error;
  return [mid - reach, mid + reach];
}

export function boundsOf(model: NetworkModel): Bounder {
  const { output, growth } = model;
  const isShifted = output.task === "classification" && output.normalise === "softmax";
  return (values, input) => {
    const unitsBetween = firstUnits(model, values, input);
    const layers = model.layers.map(({ activation, weights }) => ({
      activation,
      neurons: weights.map((neuron) => Float32Array.from(neuron)),
    }));
    return (low, high) => {
      let units = unitsBetween(low, high);
      for (const { activation, neurons } of layers) {
        const doubts = units.map((unit) => unit.error + DOUBLE * sizeOf(unit));
        units = neurons.map((weights) => activated(netOf(weights, units, doubts), activation));
      }
      // What all outputs gain together changes no score, and would only widen the bounds.
      const { mid, slope } = isShifted ? units[0] : { mid: 0, slope: 0 };
      return units.map((unit) => {
        const error = unit.error + DOUBLE * (sizeOf(unit) + sizeOf(units[0]));
        const ends = rangeOf({ mid: unit.mid - mid, slope: unit.slope - slope, error });
        return [grown(ends[0], growth), grown(ends[1], growth)];
      });
    };
  };
}

/** The input's units lie along the chord between their two ends, but for the knots on the way. */
function firstUnits(
  { inputs, embedding }: NetworkModel,
  values: ArrayLike<number>,
  input: number,
): (low: number, high: number) => Unit[] {
  const write = unitWriter(inputs, embedding);
  const unitsAt = (value: number): Float32Array =>
    write(Array.from(values).with(input, value)).slice();
  const lookup = embedding?.lookups[input];
  const first = embedding
    ? sum(embedding.lookups.slice(0, input).map(({ rows }) => rows[0].length))
    : totalUnits(inputs.slice(0, input));
  return (low, high) => {
    const [from, to] = [low, high].map(unitsAt);
    const units = Array.from(from, (start, at): Unit => {
      return { mid: (start + to[at]) / 2, slope: (to[at] - start) / 2, error: 0 };
    });
    if (!lookup) units[first].error = SINGLE * sizeOf(units[first]);
    else {
      const [start, end] = [low, high].map((value) => placeOf(inputs[input], lookup, value));
      lookup.rows[0].forEach((_, column) => {
        const unit = units[first + column];
        let largest = 0;
        lookup.rows.forEach((row, knot) => {
          largest = Math.max(largest, Math.abs(row[column]));
          if (knot <= start || knot >= end) return;
          const chord = unit.mid + unit.slope * ((2 * (knot - start)) / (end - start) - 1);
          unit.error = Math.max(unit.error, Math.abs(row[column] - chord));
        });
        unit.error += 2 * SINGLE * largest;
      });
    }
    return units;
  };
}

function netOf(weights: Float32Array, units: readonly Unit[], doubts: readonly number[]): Unit {
  let mid = weights[units.length];
  let slope = 0;
  let error = DOUBLE * Math.abs(mid);
  for (let at = 0; at < units.length; at++) {
    mid += weights[at] * units[at].mid;
    slope += weights[at] * units[at].slope;
    error += Math.abs(weights[at]) * doubts[at];
  }
  return { mid, slope, error };
}

/** A line of some `rate`, and how far above it the activation lies at least and at most. */
function activated(net: Unit, activation: Activation): Unit {
  const [low, high] = rangeOf(net);
  if (activation === "linear" || (activation === "relu" && low >= 0)) return net;
  if (activation === "relu" && high <= 0) return { mid: 0, slope: 0, error: 0 };
  const along = (rate: number, least: number, most: number): Unit => ({
    mid: rate * net.mid + (least + most) / 2,
    slope: rate * net.slope,
    error: rate * net.error + (most - least) / 2,
  });
  if (activation === "relu") {
    const rate = high / (high - low);
    return along(rate, 0, Math.max(-rate * low, (1 - rate) * high));
  }
  // Both curves are flattest at an end, so what is left of them only rises.
  const [from, to] = [low, high].map(ACTIVATIONS[activation]);
  const rateAt = (value: number): number =>
    activation === "tanh" ? 1 - value * value : value * (1 - value);
  const rate = Math.min(rateAt(from), rateAt(to));
  return along(rate, from - rate * low - 1e-12, to - rate * high + 1e-12);
}
