import { ascendingOrder, clamp } from "../../base";
import type { ClassValue } from "../model/model";
import { usualPositive } from "../wording/figures";
import { columnIn, type Evaluation, rowOf } from "./evaluation";
import type { Metrics } from "./metrics";

const MOST_BINS = 10;

/** Whether scores can be taken for probabilities. */
export interface Reliability {
  /** The scores of the rarer of two classes, the best score of each row, or those of all labels. */
  of: { class: ClassValue } | "best" | "labels";
  /** About equally large, from the lowest scores up: their mean, and the share that came true. */
  bins: { score: number; actual: number; rows: number }[];
}

/** Null for values, which have no probabilities. */
export function reliabilityOf(evaluation: Evaluation, metrics: Metrics): Reliability | null {
  const { truth, scores } = evaluation;
  if ("targets" in metrics) return null;
  if ("labels" in metrics) return { of: "labels", bins: binned(scores, truth) };
  const { classes } = metrics;
  if (classes.length === 2) {
    const index = usualPositive(classes);
    const bins = binned(
      columnIn(scores, index, 2),
      truth.map((actual) => +(actual === index)),
    );
    return { of: { class: classes[index].class }, bins };
  }
  const best = truth.map((_, row) => Math.max(...rowOf(scores, row, classes.length)));
  const isTrue = truth.map((actual, row) => +(scores[row * classes.length + actual] === best[row]));
  return { of: "best", bins: binned(best, isTrue) };
}

/** Equal scores share a bin. */
function binned(scores: Float64Array, outcomes: Float64Array): Reliability["bins"] {
  const order = ascendingOrder(scores);
  const count = clamp(Math.round(Math.sqrt(order.length / 6)), 2, MOST_BINS);
  const bins: Reliability["bins"] = [];
  let [score, actual, rows] = [0, 0, 0];
  order.forEach((row, at) => {
    score += scores[row];
    actual += outcomes[row];
    rows++;
    const isFull =
      Math.floor(((at + 1) * count) / order.length) >
      Math.floor(((at + 1 - rows) * count) / order.length);
    if (!isFull || scores[order[at + 1]] === scores[row]) return;
    bins.push({ score: score / rows, actual: actual / rows, rows });
    [score, actual, rows] = [0, 0, 0];
  });
  return bins;
}
