import { divideByFactored, factor } from "../../../training/cholesky";

const RIDGE = 1e-3;

/** The threshold that misclassifies fewest of one row's labels; of equals, the widest gap's middle. */
export function bestThreshold(scores: ArrayLike<number>, labels: ArrayLike<number>): number {
  const order = Array.from(scores, (_, label) => label).sort((a, b) => scores[a] - scores[b]);
  // Scores lie between −1 and 1. Below them all, every absent label is an error.
  const edges = [-1, ...order.map((label) => scores[label]), 1];
  let errors = order.filter((label) => labels[label] === 0).length;
  let best = { errors: Infinity, gap: 0, threshold: 0 };
  for (let below = 0; below <= order.length; below++) {
    const gap = edges[below + 1] - edges[below];
    if (gap > 0 && (errors < best.errors || (errors === best.errors && gap > best.gap))) {
      best = { errors, gap, threshold: edges[below] + gap / 2 };
    }
    errors += labels[order[below]] === 1 ? 1 : -1;
  }
  return best.threshold;
}

/** A linear function of a row's scores, bias last, fitted by ridge regression to the best thresholds. */
export function fitThreshold(scores: Float64Array, truth: Float64Array, labels: number): number[] {
  const size = labels + 1;
  const rows = scores.length / labels;
  // The normal equations: their lower triangle, and their right-hand side.
  const sums = new Float64Array(size * size);
  const solution = new Float64Array(size);
  const terms = new Float64Array(size).fill(1);
  for (let start = 0; start < scores.length; start += labels) {
    const row = scores.subarray(start, start + labels);
    const best = bestThreshold(row, truth.subarray(start, start + labels));
    terms.set(row);
    for (let i = 0; i < size; i++) {
      solution[i] += best * terms[i];
      for (let j = 0; j <= i; j++) sums[i * size + j] += terms[i] * terms[j];
    }
  }
  for (let label = 0; label < labels; label++) sums[label * (size + 1)] += RIDGE * rows;
  factor(sums, size);
  divideByFactored(sums, size, solution);
  return Array.from(solution);
}
