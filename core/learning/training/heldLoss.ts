// The true loss, by which candidates, calibrations and a search's trials are all judged.
import { balancedWeights, outputCount, truthAt } from "../dataset/dataset";
import type { FitJob } from "../kinds/kind";
import type { ModelOutput, Task } from "../model/model";

const LEAST_CHANCE = 1e-7;

/** The right answers of some rows, as a body is to give them. */
export interface Answers {
  task: Task;
  outputs: number;
  /** For each row: its class, or for each output a standard score or 0 or 1. */
  truth: Float64Array;
  /** How much each row counts. Only balancing makes that other than 1. */
  counts: Float64Array;
}

export function answersOf(job: FitJob, output: ModelOutput, rows: Int32Array): Answers {
  const { task } = output;
  const outputs = outputCount(job.dataset.goal);
  const truth = truthAt(job.dataset, rows).map((value, at) => {
    if (task !== "regression") return value;
    const { center, scale } = output.targets[at % outputs];
    return (value - center) / scale;
  });
  const weights =
    task === "classification" && job.recipe.balance && balancedWeights(job.dataset, job.rows);
  const counts = weights ? truth.map((own) => weights[own]) : new Float64Array(rows.length).fill(1);
  return { task, outputs, truth, counts };
}

/** The answers that a fit's `heldOutputs` are for. */
export function heldAnswers(job: FitJob, output: ModelOutput): Answers {
  return answersOf(job, output, Int32Array.from(job.validation.flatMap(({ held }) => [...held])));
}

/** Each row's log loss, or half its squared error, summed over targets or labels. */
export function rowLosses(
  { task, outputs, truth, counts }: Answers,
  given: Float64Array,
): Float64Array {
  return counts.map((count, row) => {
    const [start, end] = [row * outputs, (row + 1) * outputs];
    let total = 0;
    if (task === "classification") {
      let largest = -Infinity;
      for (let at = start; at < end; at++) largest = Math.max(largest, given[at]);
      for (let at = start; at < end; at++) total += Math.exp(given[at] - largest);
      return count * (largest - given[start + truth[row]] + Math.log(total));
    }
    for (let at = start; at < end; at++) {
      total +=
        task === "regression"
          ? (given[at] - truth[at]) ** 2 / 2
          : -Math.log(Math.max(LEAST_CHANCE, truth[at] ? given[at] : 1 - given[at]));
    }
    return total;
  });
}
