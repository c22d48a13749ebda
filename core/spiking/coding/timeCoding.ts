// Values as times: x in [low, high] is a spike at start + high − x, so larger is earlier.
import { throughCorners } from "../piecewiseLinear";
import type { Circuit } from "../simulator/circuit";
import { type ActivationTable, outputRange, type Range } from "./activationTable";

/** How a group of nodes codes its values. */
export interface Code extends Range {
  start: number;
}

export const timeOf = ({ start, high }: Code, value: number): number => start + (high - value);
export const valueOf = ({ start, high }: Code, time: number): number => high - (time - start);
export const closeOf = (code: Code): number => timeOf(code, code.low);

export interface CodedLayer {
  names: string[];
  /** A list for each neuron, with its bias last. */
  weights: readonly ArrayLike<number>[];
  table: ActivationTable;
  /** The code of its inputs as they arrive. */
  incoming: Code;
  /** Each feed has a node for each input, from `first` on. */
  feeds: { first: number; delay: number }[];
  /** The node that fires as the incoming code closes, and every `period` after that. */
  clock: number;
  period?: number;
}

/**
 * Adds windowed neurons that fire at the code of f(w·x + b), and returns that code.
 *
 * Each input starts a ramp. The clock cancels their common gradient, which leaves the potential
 * flat at w·x − low·Σw, and adds f's inverse, which lifts it to the threshold at just that time.
 */
export function addLayer(circuit: Circuit, layer: CodedLayer): Code {
  const { table, incoming, clock, period } = layer;
  const outgoing = { ...outputRange(table), start: closeOf(incoming) };
  const length = outgoing.high - outgoing.low;
  const rise = incoming.high - incoming.low + length;
  const topNet = table.nets[table.nets.length - 1];
  const ramp = circuit.responses.push({ times: [0, rise], gradients: [1, -1] }) - 1;
  const inverse = throughCorners(
    [...table.outputs.map((output) => outgoing.high - output).reverse(), 2 * length],
    [...table.nets.map((net) => topNet - net).reverse(), 0],
  );
  const lift = circuit.responses.push(inverse) - 1;
  layer.weights.forEach((weights, index) => {
    const to = circuit.names.push(layer.names[index]) - 1;
    const bias = weights[weights.length - 1];
    let sum = 0;
    for (let input = 0; input < weights.length - 1; input++) {
      const weight = weights[input];
      sum += weight;
      for (const { first, delay } of layer.feeds) {
        circuit.links.push({ from: first + input, to, weight, delay, response: ramp });
      }
    }
    circuit.links.push(
      { from: clock, to, weight: -sum, delay: 0, response: ramp },
      { from: clock, to, weight: 1, delay: 0, response: lift },
    );
    circuit.neurons.push({
      threshold: topNet - bias - incoming.low * sum,
      window: { start: outgoing.start, length, period },
    });
  });
  return outgoing;
}

/** A circuit that has only inputs so far. */
export function circuitOfInputs(names: string[]): Circuit {
  return { names: [...names], inputCount: names.length, neurons: [], responses: [], links: [] };
}
