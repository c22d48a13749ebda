import type { Curve } from "../../language/fuzzy/sets";
import type { Grid } from "./grid";

/** Heights that differ by less than this share differ by rounding alone. */
const LEVEL = 1e-13;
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

/** The middle of the leftmost highest stretch; NaN if the shape is 0 everywhere. */
export function maxHeight({ xs }: Grid, heights: Float64Array, curve: Curve): number {
  const last = xs.length - 1;
  let top = 0;
  let topX = NaN;
  const consider = (x: number, height: number): void => {
    if (height * (1 - LEVEL) > top) [top, topX] = [height, x];
  };
  for (let at = 0; at <= last; at++) {
    const before = Math.max(0, at - 1);
    const after = Math.min(last, at + 1);
    const height = heights[at];
    consider(xs[at], height);
    if (height < heights[before] || height < heights[after]) continue;
    if (height * (1 - LEVEL) <= Math.min(heights[before], heights[after])) continue;
    // The shape may be higher still between the samples.
    const x = summit(curve, xs[before], xs[after]);
    consider(x, curve(x));
  }
  if (top === 0) return NaN;

  const level = top * (1 - 2 * LEVEL);
  const before = xs.findLastIndex((x, at) => x < topX && heights[at] < level);
  const after = xs.findIndex((x, at) => x > topX && heights[at] < level);
  const left = before < 0 ? xs[0] : edge(curve, level, Math.min(topX, xs[before + 1]), xs[before]);
  const right = after < 0 ? xs[last] : edge(curve, level, Math.max(topX, xs[after - 1]), xs[after]);
  return (left + right) / 2;
}
