import { ACTIVATIONS, encodedUnits, type NetworkModel, scoreNames } from "../../learning";
import type { Circuit } from "../simulator/circuit";
import { type Range, tabulate } from "./activationTable";
import { addLayer, circuitOfInputs, closeOf, type Code, timeOf } from "./timeCoding";

/** The nodes of a layer, or of the model's inputs, and how they code their values. */
export interface Stage {
  first: number;
  count: number;
  code: Code;
}

export interface SpikingModel {
  /** Its inputs are the model's encoded inputs, and then a clock for each layer. */
  circuit: Circuit;
  stages: Stage[];
  /** When the last window closes. */
  until: number;
  /** The input spikes for a row. The names of inputs that had to be clamped go to `onClamp`. */
  spikesFor(this: void, units: Float32Array, onClamp: (name: string) => void): number[][];
}

export function toSpikingModel(model: NetworkModel): SpikingModel {
  const units = encodedUnits(model);
  const clocks = model.layers.map((_, depth) => `clock ${depth + 1}`);
  const circuit = circuitOfInputs([...units.map(({ name }) => name), ...clocks]);
  const stages: Stage[] = [{ first: 0, count: units.length, code: { ...span(units), start: 0 } }];
  let ranges: Range[] = units;
  for (const [depth, layer] of model.layers.entries()) {
    const weights = layer.weights.map((neuron) => Float32Array.from(neuron));
    const nets = weights.map((neuron) => netRange(neuron, ranges));
    const isLast = depth === model.layers.length - 1;
    const first = circuit.names.length;
    const code = addLayer(circuit, {
      names: isLast
        ? scoreNames(model.output)
        : weights.map((_, at) => `hidden ${depth + 1}.${at + 1}`),
      weights,
      table: tabulate(layer.activation, span(nets)),
      incoming: stages[depth].code,
      feeds: [{ first: stages[depth].first, delay: 0 }],
      clock: units.length + depth,
    });
    stages.push({ first, count: weights.length, code });
    const activate = ACTIVATIONS[layer.activation];
    ranges = nets.map(({ low, high }) => ({ low: activate(low), high: activate(high) }));
  }
  const ticks = stages.slice(1).map(({ code }) => [code.start]);
  return {
    circuit,
    stages,
    until: closeOf(stages[stages.length - 1].code),
    spikesFor: (values, onClamp) => [
      ...units.map(({ name, low, high }, at) => {
        const value = Math.min(high, Math.max(low, values[at]));
        if (value !== values[at]) onClamp(name);
        return [timeOf(stages[0].code, value)];
      }),
      ...ticks,
    ],
  };
}

function span(ranges: readonly Range[]): Range {
  return {
    low: ranges.reduce((least, { low }) => Math.min(least, low), Infinity),
    high: ranges.reduce((most, { high }) => Math.max(most, high), -Infinity),
  };
}

/** Bounds on a neuron's net input, given bounds on its inputs. */
function netRange(weights: Float32Array, inputs: readonly Range[]): Range {
  const net = { low: weights[inputs.length], high: weights[inputs.length] };
  inputs.forEach(({ low, high }, at) => {
    net.low += Math.min(weights[at] * low, weights[at] * high);
    net.high += Math.max(weights[at] * low, weights[at] * high);
  });
  return net;
}
