import { countWhile } from "../../base";

/** A column as a tree sees it. A category is its code, and a missing value is NaN. */
export interface Feature {
  categorical: boolean;
  values: Float64Array;
}

/** A feature cut into a few hundred bins, so that finding a split needs no sorting. */
export interface Binned {
  categorical: boolean;
  /** Bin i holds the values up to `edges[i]`, or else the category `edges[i]`. */
  edges: number[];
  /** By row: `edges.length` for every other value, and one more for a missing one. */
  bins: Uint16Array;
}

const MOST_EDGES = 255;
const MOST_SAMPLED = 10_000;

/** Bins every row, by edges that come from the `training` rows alone. */
export function binFeature({ categorical, values }: Feature, training: readonly number[]): Binned {
  const stride = Math.ceil(training.length / MOST_SAMPLED);
  const sample = training.filter((_, at) => at % stride === 0).map((row) => values[row]);
  const known = Float64Array.from(sample.filter((value) => !Number.isNaN(value))).sort();
  const edges = categorical ? commonest(known) : cuts(known);
  const places = new Map(edges.map((edge, place) => [edge, place]));
  const bins = new Uint16Array(values.length);
  values.forEach((value, row) => {
    if (Number.isNaN(value)) bins[row] = edges.length + 1;
    else if (categorical) bins[row] = places.get(value) ?? edges.length;
    else bins[row] = countWhile(edges.length, (at) => edges[at] < value);
  });
  return { categorical, edges, bins };
}

function commonest(codes: Float64Array): number[] {
  const counts = new Map<number, number>();
  for (const code of codes) counts.set(code, (counts.get(code) ?? 0) + 1);
  const byCount = [...counts].sort((a, b) => b[1] - a[1]);
  return byCount.slice(0, MOST_EDGES).map(([code]) => code);
}

function cuts(sorted: Float64Array): number[] {
  const distinct = [...new Set(sorted)];
  const marks =
    distinct.length <= MOST_EDGES
      ? distinct
      : [...new Set(sorted.filter((_, at) => at % Math.ceil(sorted.length / MOST_EDGES) === 0))];
  return marks.slice(1).map((high, at) => shortestBetween(marks[at], high));
}

/** The number with the fewest digits near the middle of [low, high). */
function shortestBetween(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(middle.toPrecision(digits));
    if (rounded >= low && rounded < high) return rounded;
  }
  return low;
}
