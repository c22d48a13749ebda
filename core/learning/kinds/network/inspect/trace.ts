import { countOf, ReckonError, sum } from "../../../../base";
import { toScores } from "../../../predict/decode";
import { ACTIVATIONS, grown, netInput } from "../forward";
import type { Loss } from "../kernels/kernels";
import type { Activation, NetworkModel } from "../layers";
import { lossOf, TRAINERS } from "../trainers";
import { targetsOf } from "../training/lessons";

/** Each activation's slope, from its output. */
const SLOPES: Record<Activation, (output: number) => number> = {
  relu: (output) => Number(output > 0),
  tanh: (output) => 1 - output * output,
  logistic: (output) => output * (1 - output),
  linear: () => 1,
};

/** One layer's neurons for one row. */
interface LayerState {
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

/**
 * Passes `units`, the first layer's inputs, forwards in float64. Given the `truth`, it passes the
 * errors back too: that is a class's position, a value for each target, or for each label 1 if the
 * row has it and otherwise 0 or −1. In backprop, an output within `tolerance` adds no error.
 */
export function traceNetwork(
  model: NetworkModel,
  units: ArrayLike<number>,
  truth?: ArrayLike<number>,
  tolerance = 0,
): NetworkState {
  if (!truth) return { ...passForward(model, units), loss: null, inputErrors: null };
  const { inputs, layers, ...judged } = lossFor(model, units, truth, tolerance);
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

function passForward(
  model: NetworkModel,
  units: ArrayLike<number>,
): Pick<NetworkState, "inputs" | "layers"> {
  const inputs = checked(units, model.layers[0].weights[0].length - 1, "input");
  let signal = inputs;
  const layers = model.layers.map(({ activation, weights }): LayerState => {
    const entering = new Float64Array(signal);
    const netInputs = weights.map((neuron) => netInput(new Float32Array(neuron), entering));
    signal = netInputs.map((net) => ACTIVATIONS[activation](net));
    return { netInputs, outputs: signal, errors: null };
  });
  return { inputs, layers };
}

/** The first half of `traceNetwork`, with what the last layer should have given. */
export function lossFor(
  model: NetworkModel,
  units: ArrayLike<number>,
  truth: ArrayLike<number>,
  tolerance: number,
): Pick<NetworkState, "inputs" | "layers"> & ReturnType<LossFunction> & { targets: number[] } {
  const { inputs, layers } = passForward(model, units);
  const { outputs } = layers[layers.length - 1];
  const targets = targetsFor(model, truth, outputs.length);
  const slack = TRAINERS[model.algorithm].hasTolerance ? tolerance : 0;
  const aims = targets.map((target, unit) =>
    slack > 0 && Math.abs(target - outputs[unit]) <= slack ? outputs[unit] : target,
  );
  return { inputs, layers, targets, ...LOSSES[lossOf(model)](outputs, aims, model) };
}

function checked(values: ArrayLike<number>, count: number, noun: string): number[] {
  const list = Array.from(values);
  if (list.length !== count) {
    throw new ReckonError(`The network takes ${countOf(count, noun)}, not ${list.length}.`);
  }
  const at = list.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return list;
  throw new ReckonError(`Every ${noun} must be a finite number, but one is ${String(list[at])}.`);
}

function targetsFor(model: NetworkModel, truth: ArrayLike<number>, outputs: number): number[] {
  const { task } = model.output;
  const values = checked(truth, task === "classification" ? 1 : outputs, "true value");
  const targets = new Float64Array(outputs);
  if (task === "classification" && !(values[0] in targets)) {
    throw new ReckonError(`There is no class ${values[0]}: they count from 0 to ${outputs - 1}.`);
  }
  const given = task === "multilabel" ? values.map((value) => Number(value > 0)) : values;
  targetsOf(model)(given, 0, targets, 0);
  return Array.from(targets);
}

/** A row's loss, and how it pulls at each output: −∂loss/∂output, or for `binary` −∂loss/∂net. */
type LossFunction = (
  outputs: number[],
  targets: number[],
  model: NetworkModel,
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
  squared(outputs, targets, { growth }) {
    // As in training, the pull skips the slope of any growth.
    const pulls = misses(
      outputs.map((output) => grown(output, growth)),
      targets,
    );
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
