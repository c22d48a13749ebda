import type { Problem } from "./problem";

const REMEMBERED = 8;
const MOST_HALVINGS = 30;

function dot(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let at = 0; at < first.length; at++) total += first[at] * second[at];
  return total;
}

function addTo(target: Float64Array, times: number, other: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] += times * other[at];
}

/**
 * Moves `weights` to the least loss by limited-memory BFGS, until a step promises less than the
 * share `tolerance` of it. Yields after each pass over the rows, and may be left at any of them.
 */
export function* minimise(
  problem: Problem,
  weights: Float64Array,
  penalty: number,
  tolerance: number,
): Generator<void> {
  let gradient = new Float64Array(weights.length);
  let loss = problem.measure(weights, penalty, gradient);
  const divide = problem.divider(penalty);
  const past: { moved: Float64Array; bent: Float64Array; product: number }[] = [];
  let scale = 1;
  for (;;) {
    const step = gradient.map((slope) => -slope);
    const shares = past.map(({ moved, bent, product }) => {
      const share = dot(moved, step) / product;
      addTo(step, -share, bent);
      return share;
    });
    divide(step);
    addTo(step, scale - 1, step);
    for (let at = past.length - 1; at >= 0; at--) {
      const { moved, bent, product } = past[at];
      addTo(step, shares[at] - dot(bent, step) / product, moved);
    }
    const next = new Float64Array(weights.length);
    const before = loss;
    for (let halvings = 0; ; halvings++) {
      const promised = -dot(step, gradient);
      if (!(promised > tolerance * before) || halvings === MOST_HALVINGS) return;
      yield;
      const tried = weights.map((weight, at) => weight + step[at]);
      loss = problem.measure(tried, penalty, next);
      if (loss <= before - 1e-4 * promised) break;
      addTo(step, -0.5, step);
    }
    addTo(weights, 1, step);
    const bent = next.map((slope, at) => slope - gradient[at]);
    const product = dot(step, bent);
    gradient = next;
    if (!(product > 0)) continue;
    past.unshift({ moved: step, bent, product });
    past.length = Math.min(past.length, REMEMBERED);
    const divided = bent.slice();
    divide(divided);
    scale = product / dot(bent, divided);
  }
}
