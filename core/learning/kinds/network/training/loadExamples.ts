import { classSizes, type Dataset } from "../../../dataset/dataset";
import { rowEncoder } from "../../../dataset/encodeRows";
import type { Model } from "../../../model/model";
import type { Examples } from "../kernels/examples";
import { lossOf, TRAINERS } from "../trainers";

/** Weights, inverse to each class's size in `rows`, whose mean over those rows is 1. */
export function balancedWeights(dataset: Dataset, rows: Int32Array): number[] {
  const sizes = classSizes(dataset, rows);
  const present = sizes.filter(Boolean).length;
  return sizes.map((size) => (size > 0 ? rows.length / (present * size) : 1));
}

/** The rows that the model's trainer learns from: a ranking skips those with all labels or none. */
export function learnableRows(model: Model, dataset: Dataset, rows: Int32Array): Int32Array {
  if (lossOf(model) !== "pairwise") return rows;
  const width = dataset.goal.names.length;
  return rows.filter((row) => {
    const labels = dataset.truth.subarray(row * width, (row + 1) * width);
    return labels.includes(0) && labels.includes(1);
  });
}

/** Encodes `rows` with their targets into the slots from `first` on. */
export function loadExamples(
  examples: Examples,
  first: number,
  model: Model,
  { columns, truth, goal }: Dataset,
  rows: Int32Array,
  classWeights?: readonly number[],
): void {
  const { inputPitch, targetPitch, weights } = examples;
  rowEncoder(model.inputs, columns)(rows, examples.inputs.subarray(first * inputPitch), inputPitch);
  const targets = examples.targets.subarray(first * targetPitch);
  targets.fill(0, 0, rows.length * targetPitch);
  const write = targetsOf(model);
  rows.forEach((row, index) => {
    write(truth, row * goal.names.length, targets, index * targetPitch);
    if (classWeights) weights[first + index] = classWeights[truth[row]];
  });
}

type TargetWriter = (
  truth: ArrayLike<number>,
  from: number,
  targets: Float32Array | Float64Array,
  to: number,
) => void;

/** Writes, over zeros, what the last layer should give for one row's truth. */
export function targetsOf({ output, algorithm }: Model): TargetWriter {
  if (output.task === "classification") {
    return (truth, from, targets, to) => void (targets[to + truth[from]] = 1);
  }
  const isSigned = TRAINERS[algorithm].output(output.task).activation === "tanh";
  const asLabel = isSigned ? { center: 0.5, scale: 0.5 } : { center: 0, scale: 1 };
  const scalings = output.task === "regression" ? output.targets : output.labels.map(() => asLabel);
  return (truth, from, targets, to) => {
    for (let unit = 0; unit < scalings.length; unit++) {
      targets[to + unit] = (truth[from + unit] - scalings[unit].center) / scalings[unit].scale;
    }
  };
}
