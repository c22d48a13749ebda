import { sum } from "../../base";
import { type ClassOutput, type ClassValue, type ModelOutput, scoreNames } from "../model/model";

export interface Prediction {
  /** A class, a number, a number for each of several targets, or a list of labels. */
  prediction: ClassValue | Record<string, number> | string[];
  /** By class, target or label. */
  scores: Record<string, number>;
}

/** Keeps shares defined when every logistic output has underflowed. */
export const LEAST_SHARE = 1e-3;

/** One row's scores from the body's outputs. */
export function toScores(output: ModelOutput, outputs: ArrayLike<number>): number[] {
  // Array.from walks an iterator, which costs as much as a small network.
  const values: number[] = [];
  for (let at = 0; at < outputs.length; at++) values.push(outputs[at]);
  if (output.task === "multilabel") return values;
  if (output.task === "regression") {
    return output.targets.map(({ center, scale }, index) => center + scale * values[index]);
  }
  const largest = values.reduce((most, value) => Math.max(most, value));
  const { normalise, temperature = 1, priors } = output;
  const parts = values.map((value, at) =>
    normalise === "softmax"
      ? Math.exp((value - largest) / temperature) * (priors?.[at] ?? 1)
      : value + LEAST_SHARE,
  );
  const total = sum(parts);
  return parts.map((part) => part / total);
}

/** The position of the predicted class. The first of equal scores wins. */
export function chooseClass(
  scores: ArrayLike<number>,
  { positive, priors, costs }: Pick<ClassOutput, "positive" | "priors" | "costs">,
): number {
  if (costs) return cheapestClass(scores, costs);
  if (positive && scores[positive.index] >= positive.cutoff) return positive.index;
  const merit = (index: number): number => scores[index] / (priors?.[index] ?? 1);
  let best = -1;
  for (let index = 0; index < scores.length; index++) {
    if (index !== positive?.index && (best < 0 || merit(index) > merit(best))) best = index;
  }
  return best;
}

/** The position of the class whose expected cost is least. The first of equals wins. */
export function cheapestClass(
  scores: ArrayLike<number>,
  costs: NonNullable<ClassOutput["costs"]>,
): number {
  // If every mistake cost 1, predicting a class would save its score.
  const savings = Array.from(scores);
  for (const [actual, predicted, cost] of costs)
    savings[predicted] -= scores[actual] * (cost - Number(actual !== predicted));
  return savings.indexOf(Math.max(...savings));
}

/** The score that a label must exceed in this row. */
export function labelThreshold(scores: ArrayLike<number>, threshold: readonly number[]): number {
  let sum = threshold[scores.length];
  for (let label = 0; label < scores.length; label++) sum += threshold[label] * scores[label];
  return sum;
}

export function toPrediction(output: ModelOutput, values: readonly number[]): Prediction {
  const scores = Object.fromEntries(scoreNames(output).map((name, index) => [name, values[index]]));
  if (output.task === "classification") {
    return { prediction: output.classes[chooseClass(values, output)], scores };
  }
  if (output.task === "regression") {
    return { prediction: values.length === 1 ? values[0] : { ...scores }, scores };
  }
  const least = labelThreshold(values, output.threshold);
  return { prediction: output.labels.filter((_, index) => values[index] > least), scores };
}
