// What the margins are to learn.
import { balancedWeights, type Dataset } from "../../../dataset/dataset";
import { spreadOf } from "../../../dataset/spread";
import type { ModelOutput, ValueOutput } from "../../../model/model";
import { LOSSES } from "../kernels/kernels";
import type { TreesBody } from "../nodes";

export interface Targets {
  loss: number;
  /** One for each margin. */
  count: number;
  truthOf(row: number, margin: number): number;
  weightOf(row: number): number;
  /** The margin that gives this mean of the truth. */
  marginOf(mean: number): number;
  link?: TreesBody["link"];
  /** Added to each margin of the finished body. */
  offsets: number[];
  /** Turns the kernels' loss into that of the reports. */
  lossScale: number;
}

/** A class that no row has starts this unlikely. */
const LEAST_MEAN = 1e-6;
/** A skewness. */
const LONG_TAIL = 1;
/** With a mean of this many deviations, a logarithm is nearly straight and only costs precision. */
const FAR_FROM_ZERO = 10;

const logOf = (mean: number): number => Math.log(Math.max(mean, LEAST_MEAN));
const logitOf = (mean: number): number => logOf(mean) - logOf(1 - mean);

export function targetsOf(
  dataset: Dataset,
  rows: Int32Array,
  output: ModelOutput,
  balance: boolean,
): Targets {
  const { truth, goal } = dataset;
  const width = goal.names.length;
  const plain = (count: number): Omit<Targets, "loss"> => ({
    count,
    truthOf: (row, margin) => truth[row * width + margin],
    weightOf: () => 1,
    marginOf: logitOf,
    offsets: new Array<number>(count).fill(0),
    lossScale: 1,
  });
  if (output.task === "multilabel") {
    return { ...plain(width), loss: LOSSES.logistic, link: { name: "logistic" } };
  }
  if (output.task === "regression")
    return { ...plain(width), ...valueTargets(truth, rows, output) };
  const weights = balancedWeights(dataset, rows);
  const weightOf = (row: number): number => (balance ? weights[truth[row]] : 1);
  if (weights.length === 2) return { ...plain(1), weightOf, loss: LOSSES.logistic };
  const truthOf = (row: number, margin: number): number => Number(truth[row] === margin);
  return { ...plain(weights.length), weightOf, truthOf, loss: LOSSES.softmax, marginOf: logOf };
}

/** Prices and counts, never negative and with a long tail, are products of effects more than sums. */
function valueTargets(
  truth: Float64Array,
  rows: Int32Array,
  { targets }: ValueOutput,
): Pick<Targets, "loss"> & Partial<Targets> {
  const width = targets.length;
  const standard = (row: number, at: number): number =>
    (truth[row * width + at] - targets[at].center) / targets[at].scale;
  const [{ center, scale }] = targets;
  const skew = rows.reduce((total, row) => total + standard(row, 0) ** 3, 0) / rows.length;
  const ratio = center / scale;
  if (width > 1 || skew < LONG_TAIL || ratio > FAR_FROM_ZERO || spreadOf(truth, rows).min < 0) {
    return { loss: LOSSES.squared, truthOf: standard, marginOf: (mean) => mean, lossScale: 0.5 };
  }
  return {
    loss: LOSSES.counts,
    truthOf: (row) => truth[row] / center,
    marginOf: logOf,
    link: { name: "exp", shifts: [-ratio] },
    offsets: [Math.log(ratio)],
    lossScale: ratio ** 2 / 2,
  };
}
