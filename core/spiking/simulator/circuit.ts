import type { Network, Neuron } from "../networkSchema";
import type { PiecewiseLinear } from "../piecewiseLinear";

/** A synapse between two nodes, with its response's position. */
export interface Link {
  from: number;
  to: number;
  weight: number;
  delay: number;
  response: number;
}

/** A network with numbers in place of names. Its nodes are its inputs, and then its neurons. */
export interface Circuit {
  names: string[];
  inputCount: number;
  neurons: Neuron[];
  responses: PiecewiseLinear[];
  links: Link[];
}

export function toCircuit({ responses, inputs, neurons, synapses }: Network): Circuit {
  const names = [...inputs.keys(), ...neurons.keys()];
  const nodeOf = new Map(names.map((name, node) => [name, node]));
  const responseOf = new Map([...responses.keys()].map((name, index) => [name, index]));
  return {
    names,
    inputCount: inputs.size,
    neurons: [...neurons.values()],
    responses: [...responses.values()],
    links: synapses.map(({ from, to, weight, delay, response }) => ({
      from: nodeOf.get(from)!,
      to: nodeOf.get(to)!,
      weight,
      delay,
      response: responseOf.get(response)!,
    })),
  };
}
