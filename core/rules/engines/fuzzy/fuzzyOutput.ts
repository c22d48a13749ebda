import { clamp } from "../../../base/numbers";
import { addConclusion, combinedCurve, type FuzzyMethods } from "../../language/fuzzy/combine";
import { type FuzzyRange, hedgedCurve, type Shade } from "../../language/fuzzy/hedges";
import { type Curve, knotsOf } from "../../language/fuzzy/sets";
import { centroid, type Grid, makeGrid, maxHeight } from "./defuzzify";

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
