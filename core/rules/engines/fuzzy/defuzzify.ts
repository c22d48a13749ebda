import type { Curve } from "../../language/fuzzy/sets";

/** Rising points of a range, with the weights that integrate a curve sampled at them. */
export interface Grid {
  xs: Float64Array;
  weights: Float64Array;
}

const CELLS_IN_RANGE = 512;
const LEAST_CELLS_BETWEEN_KNOTS = 24;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/**
 * Two Gauss points in each cell, and no cell across a knot: straight pieces are integrated exactly,
 * and a set is resolved however narrow it is. The knots themselves are points without weight.
 */
export function makeGrid(low: number, high: number, knots: readonly number[]): Grid {
  const inside = new Set(knots.filter((knot) => knot > low && knot < high));
  const xs = [low];
  const weights = [0];
  let start = low;
  for (const end of [...[...inside].sort((a, b) => a - b), high]) {
    const share = Math.ceil((CELLS_IN_RANGE * (end - start)) / (high - low));
    const cells = Math.max(LEAST_CELLS_BETWEEN_KNOTS, share);
    const width = (end - start) / cells;
    for (let cell = 0.5; cell < cells; cell++) {
      xs.push(start + (cell - GAUSS_OFFSET) * width, start + (cell + GAUSS_OFFSET) * width);
      weights.push(width / 2, width / 2);
    }
    xs.push(end);
    weights.push(0);
    start = end;
  }
  return { xs: Float64Array.from(xs), weights: Float64Array.from(weights) };
}

/** Heights that differ by less than this share differ by rounding alone. */
const ROUNDING = 1e-13;
/** Heights that differ by less than this share count as level. */
const LEVEL = 1e-6;
const REFINEMENTS = 70;

/** The centre of gravity of a shape sampled on a grid; NaN if the shape is 0 everywhere. */
export function centroid({ xs, weights }: Grid, heights: Float64Array): number {
  let area = 0;
  let moment = 0;
  for (let at = 0; at < xs.length; at++) {
    const slice = weights[at] * heights[at];
    area += slice;
    moment += slice * (xs[at] - xs[0]);
  }
  if (area > 0) return xs[0] + moment / area;
  // Sets without width have no area: each weighs as much as it is high.
  heights.forEach((height, at) => {
    area += height;
    moment += height * xs[at];
  });
  return moment / area;
}

/** The highest point between two others, by ternary search. */
function summit(curve: Curve, left: number, right: number): number {
  for (let round = 0; round < REFINEMENTS; round++) {
    const third = (right - left) / 3;
    if (curve(left + third) < curve(right - third)) left += third;
    else right -= third;
  }
  return (left + right) / 2;
}

/** Where a curve drops under `level`, between a point that reaches it and one that does not. */
function edge(curve: Curve, level: number, inside: number, outside: number): number {
  for (let round = 0; round < REFINEMENTS; round++) {
    const middle = (inside + outside) / 2;
    if (curve(middle) >= level) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** In order of x, the samples and summits that are higher than all before them. */
function records(
  { xs }: Grid,
  heights: Float64Array,
  curve: Curve,
): { x: number; height: number }[] {
  const found = [{ x: xs[0], height: heights[0] }];
  const consider = (x: number, height: number): void => {
    if (height > found[found.length - 1].height) found.push({ x, height });
  };
  for (let at = 0; at < xs.length; at++) {
    const before = Math.max(0, at - 1);
    const after = Math.min(xs.length - 1, at + 1);
    const height = heights[at];
    consider(xs[at], height);
    if (height < heights[before] || height < heights[after]) continue;
    if (height * (1 - ROUNDING) <= Math.min(heights[before], heights[after])) continue;
    // The shape may be higher still between the samples.
    const x = summit(curve, xs[before], xs[after]);
    consider(x, curve(x));
  }
  return found;
}

/** The middle of the leftmost highest stretch; NaN if the shape is 0 everywhere. */
export function maxHeight(grid: Grid, heights: Float64Array, curve: Curve): number {
  const { xs } = grid;
  const [low, high] = [xs[0], xs[xs.length - 1]];
  const found = records(grid, heights, curve);
  const top = found[found.length - 1].height;
  if (top === 0) return NaN;

  function middle(tolerance: number): number {
    const level = top * (1 - tolerance);
    const start = found.find(({ height }) => height >= level)?.x ?? low;
    const before = xs.findLastIndex((x, at) => x < start && heights[at] < level);
    const after = xs.findIndex((x, at) => x > start && heights[at] < level);
    const left = before < 0 ? low : edge(curve, level, Math.min(start, xs[before + 1]), xs[before]);
    const right = after < 0 ? high : edge(curve, level, Math.max(start, xs[after - 1]), xs[after]);
    return (left + right) / 2;
  }

  // The far tail of a bell tilts a plateau by a hair, which should not move the answer to its end.
  const exact = middle(ROUNDING);
  const level = middle(LEVEL);
  return Math.abs(exact - level) < 5e-4 * (high - low) ? exact : level;
}
