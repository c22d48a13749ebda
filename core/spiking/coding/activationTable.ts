import { type Activation, ACTIVATIONS } from "../../learning";

export interface Range {
  low: number;
  high: number;
}

/** A rising function as straight lines between points, and constant beyond its ends. */
export interface ActivationTable {
  nets: number[];
  outputs: number[];
}

const TOLERANCE = 1e-5;
/** Beyond these, each curve is within the tolerance of its limit. */
const SATURATION = { tanh: 6.5, logistic: 12 };

/** Covers every net input in `range`: exactly for ReLU and linear, else to the tolerance. */
export function tabulate(activation: Activation, range: Range): ActivationTable {
  if (activation === "relu" || activation === "linear") {
    const low = activation === "relu" ? 0 : range.low;
    const ends = [low, Math.max(range.high, low + 1)];
    return { nets: ends, outputs: ends };
  }
  const curve = ACTIVATIONS[activation];
  // Each half bends one way only, so a chord strays about furthest at its middle.
  const split = (from: number, to: number): number[] => {
    const middle = (from + to) / 2;
    const strays = Math.abs((curve(from) + curve(to)) / 2 - curve(middle));
    return strays <= 0.9 * TOLERANCE ? [to] : [...split(from, middle), ...split(middle, to)];
  };
  const reach = SATURATION[activation];
  const nets = [-reach, ...split(-reach, 0), ...split(0, reach)];
  return { nets, outputs: nets.map((net) => curve(net)) };
}

export function outputRange({ outputs }: ActivationTable): Range {
  return { low: outputs[0], high: outputs[outputs.length - 1] };
}
