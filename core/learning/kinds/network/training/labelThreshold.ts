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
  // The normal equations' lower triangle, with their right-hand side as one more row.
  const sums = Array.from({ length: size + 1 }, () => new Float64Array(size));
  const terms = new Float64Array(size + 1).fill(1);
  for (let start = 0; start < scores.length; start += labels) {
    const row = scores.subarray(start, start + labels);
    terms.set(row);
    terms[size] = bestThreshold(row, truth.subarray(start, start + labels));
    for (let i = 0; i <= size; i++) {
      for (let j = Math.min(i, labels); j >= 0; j--) sums[i][j] += terms[i] * terms[j];
    }
  }
  for (let label = 0; label < labels; label++) sums[label][label] += RIDGE * rows;
  return solveByCholesky(sums);
}

/** Factoring the extra row along with the others performs the forward substitution. */
function solveByCholesky(lower: Float64Array[]): number[] {
  const size = lower.length - 1;
  for (let i = 0; i <= size; i++) {
    for (let j = 0; j <= Math.min(i, size - 1); j++) {
      let rest = lower[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  }
  const solution = Array.from(lower[size]);
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) solution[i] -= lower[k][i] * solution[k];
    solution[i] /= lower[i][i];
  }
  return solution;
}
