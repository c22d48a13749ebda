import type { Network, Neuron } from "../networkSchema";
import { cornersOf, type PiecewiseLinear } from "../piecewiseLinear";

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

/** A response as the change of gradient at each of its corners. */
interface Bends {
  times: Float64Array;
  changes: Float64Array;
}

/** The synapses that share a source and a response, as a range in order of delay. */
export interface Bundle extends Bends {
  source: number;
  first: number;
  end: number;
}

export interface Wiring {
  /** By source node. */
  bundles: Bundle[][];
  targets: Int32Array;
  weights: Float64Array;
  delays: Float64Array;
}

export function wire({ names, responses, links }: Circuit): Wiring {
  const bends = responses.map(bendsOf);
  const sorted = links
    .filter(({ weight, response }) => weight !== 0 && bends[response].times.length > 1)
    .sort((a, b) => a.from - b.from || a.response - b.response || a.delay - b.delay);
  const wiring: Wiring = {
    bundles: names.map(() => []),
    targets: new Int32Array(sorted.length),
    weights: new Float64Array(sorted.length),
    delays: new Float64Array(sorted.length),
  };
  sorted.forEach(({ from, to, weight, delay, response }, at) => {
    const { times, changes } = bends[response];
    const last = wiring.bundles[from].at(-1);
    if (last?.times === times) last.end++;
    else wiring.bundles[from].push({ times, changes, source: from, first: at, end: at + 1 });
    wiring.targets[at] = to;
    wiring.weights[at] = weight;
    wiring.delays[at] = delay;
  });
  return wiring;
}

function bendsOf(response: PiecewiseLinear): Bends {
  const times = Float64Array.from(cornersOf(response).times);
  const { gradients } = response;
  return { times, changes: times.map((_, at) => (gradients[at] ?? 0) - (gradients[at - 1] ?? 0)) };
}
