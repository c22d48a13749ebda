import { sum } from "../../base/numbers";
import type { Loss } from "../kernels/kernels";
import type { Activation, Layer, Model } from "../model/model";
import { toScores } from "../predict/decode";
import { ACTIVATIONS, netInput } from "../predict/forward";
import { lossOf, targetsOf } from "../training/loadExamples";

/** Each activation's slope, from its output. */
const SLOPES: Record<Activation, (output: number) => number> = {
  relu: (output) => Number(output > 0),
  tanh: (output) => 1 - output * output,
  logistic: (output) => output * (1 - output),
  linear: () => 1,
};

/** One layer's neurons for one row. */
export interface LayerState {
  netInputs: number[];
  outputs: number[];
  /** −∂loss/∂net input; null without the row's truth. */
  errors: number[] | null;
}

export interface NetworkState {
  /** What enters the first layer. */
  inputs: number[];
  layers: LayerState[];
  /** The row's loss; null without its truth. NaN for a row that bpmll skips. */
  loss: number | null;
  /** −∂loss/∂input. */
  inputErrors: number[] | null;
}

export interface Neuron {
  activation: Activation;
  /** The bias is last, and its input is `biasInput`. */
  weights: number[];
  biasInput: number;
  deltas: number[];
  netInput: number;
  output: number;
  error: number | null;
  /** The neurons of the next layer that this one feeds. */
  feeds: number[];
  /** The inputs whose connection to this neuron is removed. */
  removedInputs: number[];
}

/** Passes encoded inputs forwards in float64, and the errors back if the row's truth is given. */
export function traceNetwork(
  model: Model,
  units: ArrayLike<number>,
  truth?: ArrayLike<number>,
): NetworkState {
  const inputs = Array.from(units);
  let signal = inputs;
  const layers = model.layers.map(({ activation, weights }): LayerState => {
    const entering = Float64Array.from(signal);
    const netInputs = weights.map((neuron) => netInput(Float32Array.from(neuron), entering));
    signal = netInputs.map((net) => ACTIVATIONS[activation](net));
    return { netInputs, outputs: signal, errors: null };
  });
  if (!truth) return { inputs, layers, loss: null, inputErrors: null };
  const targets = new Float64Array(signal.length);
  targetsOf(model)(truth, 0, targets, 0);
  const judged = LOSSES[lossOf(model)](signal, Array.from(targets), model);
  let { pulls } = judged;
  for (let index = layers.length - 1; index >= 0; index--) {
    const { activation, weights } = model.layers[index];
    const isCancelled = index === layers.length - 1 && lossOf(model) === "binary";
    const slope = SLOPES[isCancelled ? "linear" : activation];
    const errors = layers[index].outputs.map((output, unit) => pulls[unit] * slope(output));
    layers[index].errors = errors;
    pulls = weights[0]
      .slice(1)
      .map((_, input) => sum(errors.map((error, unit) => error * weights[unit][input])));
  }
  return { inputs, layers, loss: judged.loss, inputErrors: pulls };
}

/** A row's loss, and how it pulls at each output: −∂loss/∂output, or for `binary` −∂loss/∂net. */
type LossFunction = (
  outputs: number[],
  targets: number[],
  model: Model,
) => { loss: number; pulls: number[] };

const misses = (outputs: number[], targets: number[]): number[] =>
  outputs.map((output, unit) => targets[unit] - output);

const LOSSES: Record<Loss, LossFunction> = {
  softmax(outputs, targets, model) {
    const shares = toScores(model.output, outputs);
    return { loss: -Math.log(shares[targets.indexOf(1)]), pulls: misses(shares, targets) };
  },
  binary(outputs, targets) {
    const pulls = misses(outputs, targets);
    return { loss: -sum(pulls.map((miss) => Math.log(1 - Math.abs(miss)))), pulls };
  },
  squared(outputs, targets) {
    const pulls = misses(outputs, targets);
    return { loss: sum(pulls.map((miss) => miss * miss)) / 2, pulls };
  },
  pairwise(outputs, targets) {
    const parts = outputs.map((output, unit) => Math.exp(-targets[unit] * output));
    const [present, absent] = [1, -1].map((sign) => parts.filter((_, at) => targets[at] === sign));
    const pairs = present.length * absent.length;
    if (pairs === 0) return { loss: NaN, pulls: outputs.map(() => 0) };
    const [forLabel, forOther] = [sum(absent) / pairs, -sum(present) / pairs];
    const pulls = parts.map((part, unit) => part * (targets[unit] > 0 ? forLabel : forOther));
    return { loss: sum(present) * forLabel, pulls };
  },
};

/** Everything about one neuron. Without `state` it has seen no row, and its values are 0. */
export function neuronAt(
  layers: readonly Layer[],
  layer: number,
  unit: number,
  state?: NetworkState,
): Neuron {
  const { activation, weights, deltas, removed = [] } = layers[layer];
  const next = layers.at(layer + 1);
  const cut = new Set(next?.removed?.filter(([, input]) => input === unit).map(([to]) => to));
  const seen = state?.layers[layer];
  return {
    activation,
    weights: weights[unit],
    biasInput: 1,
    deltas: deltas?.[unit] ?? weights[unit].map(() => 0),
    netInput: seen?.netInputs[unit] ?? 0,
    output: seen?.outputs[unit] ?? 0,
    error: seen ? (seen.errors?.[unit] ?? null) : 0,
    feeds: next?.weights.map((_, to) => to).filter((to) => !cut.has(to)) ?? [],
    removedInputs: removed.filter(([neuron]) => neuron === unit).map(([, input]) => input),
  };
}
