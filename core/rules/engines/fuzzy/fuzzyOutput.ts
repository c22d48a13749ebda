import { clamp } from "../../../base";
import { addConclusion, combinedCurve, type FuzzyMethods } from "../../language/fuzzy/combine";
import { type FuzzyRange, hedgedCurve, type Shade } from "../../language/fuzzy/hedges";
import { type Curve, knotsOf } from "../../language/fuzzy/sets";

/** A curve on the grid, which is 0 outside `start` to `end`. */
interface Sampled {
  curve: Curve;
  degrees: Float64Array;
  start: number;
  end: number;
}

/** What the fired rules of one call conclude about a variable: a shade's index, then a truth. */
export type Conclusions = number[];

/** Turns conclusions about one variable into a number. The sets are sampled once. */
export class FuzzyOutput {
  private readonly grid: Grid;
  private readonly shades: Sampled[];
  private readonly heights: Float64Array;
  private readonly decimals: number;

  constructor({ low, high, sets }: FuzzyRange, shades: readonly Shade[]) {
    const knots = shades.flatMap(({ set }) => knotsOf(sets, set));
    this.grid = makeGrid(low, high, knots);
    this.heights = new Float64Array(this.grid.xs.length);
    this.shades = shades.map(({ set, hedges }) => {
      const curve = hedgedCurve(sets, set, hedges);
      const degrees = this.grid.xs.map(curve);
      const start = degrees.findIndex((degree) => degree > 0);
      const end = degrees.findLastIndex((degree) => degree > 0) + 1;
      return { curve, degrees, start: Math.max(0, start), end };
    });
    this.decimals = clamp(9 - Math.floor(Math.log10(high - low)), 0, 100);
  }

  /** Null if the conclusions give no shape within the range. */
  defuzzify(conclusions: Conclusions, methods: FuzzyMethods): number | null {
    if (conclusions.length === 0) return null;
    const heights = this.heights.fill(0);
    const fired = [];
    for (let next = 0; next < conclusions.length; next += 2) {
      const { curve, degrees, start, end } = this.shades[conclusions[next]];
      const truth = conclusions[next + 1];
      fired.push({ curve, truth });
      for (let at = start; at < end; at++) {
        heights[at] = addConclusion(heights[at], degrees[at], truth, methods);
      }
    }
    const value =
      methods.DefuzzifyMethod === "Centroid"
        ? centroid(this.grid, heights)
        : maxHeight(this.grid, heights, combinedCurve(fired, methods));
    // Rounding at a billionth of the range gives 57.5 rather than 57.50000000000003.
    return Number.isNaN(value) ? null : Number(value.toFixed(this.decimals)) + 0;
  }
}

/** Rising points of a range, with the weights that integrate a curve sampled at them. */
interface Grid {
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
function makeGrid(low: number, high: number, knots: readonly number[]): Grid {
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
function centroid({ xs, weights }: Grid, heights: Float64Array): number {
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
function maxHeight(grid: Grid, heights: Float64Array, curve: Curve): number {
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
