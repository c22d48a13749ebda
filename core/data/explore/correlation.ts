import { clamp, countTo } from "../../base";
import type { NumericColumn } from "../table";
import { sampleRows } from "./scatter";

const MOST_COLUMNS = 20;
const MOST_ROWS = 200_000;

export interface Correlations {
  names: string[];
  /** NaN where a column of the pair is constant. */
  matrix: number[][];
  /** How many rows were used: a sample of a very long table. */
  rows: number;
}

/** Of too many columns, it takes `focus` and those that go most closely with it. */
export function correlationsOf(
  columns: readonly NumericColumn[],
  focus = columns[0],
): Correlations {
  const length = focus?.values.length ?? 0;
  const rows = sampleRows(countTo(length), MOST_ROWS);
  const sample = ({ values }: NumericColumn): Float64Array =>
    rows.length === length
      ? values
      : new Float64Array(rows.length).map((_, at) => values[rows[at]]);
  let chosen = columns;
  if (columns.length > MOST_COLUMNS) {
    const focused = sample(focus);
    const strength = (column: NumericColumn): number =>
      column === focus ? Infinity : Math.abs(pearson(focused, sample(column))) || 0;
    chosen = columns
      .map((column) => ({ column, strength: strength(column) }))
      .sort((a, b) => b.strength - a.strength)
      .slice(0, MOST_COLUMNS)
      .map(({ column }) => column);
  }
  const samples = chosen.map(sample);
  const lower = samples.map((a, at) => samples.slice(0, at + 1).map((b) => pearson(a, b)));
  const matrix = lower.map((_, a) => lower.map((_, b) => lower[Math.max(a, b)][Math.min(a, b)]));
  return { names: chosen.map(({ name }) => name), matrix, rows: rows.length };
}

/** Pearson's coefficient over the rows that have both values. */
export function pearson(xs: Float64Array, ys: Float64Array): number {
  const hasBoth = (row: number): boolean => !Number.isNaN(xs[row]) && !Number.isNaN(ys[row]);
  // Measuring from the first pair keeps a large offset from costing digits, and a constant exact.
  const first = xs.findIndex((_, row) => hasBoth(row));
  if (first < 0) return NaN;
  let [count, sumX, sumY] = [0, 0, 0];
  for (let row = first; row < xs.length; row++) {
    if (!hasBoth(row)) continue;
    count++;
    sumX += xs[row] - xs[first];
    sumY += ys[row] - ys[first];
  }
  const [meanX, meanY] = [sumX / count, sumY / count];
  let [xx, yy, xy] = [0, 0, 0];
  for (let row = first; row < xs.length; row++) {
    if (!hasBoth(row)) continue;
    const x = xs[row] - xs[first] - meanX;
    const y = ys[row] - ys[first] - meanY;
    xx += x * x;
    yy += y * y;
    xy += x * y;
  }
  return clamp(xy / (Math.sqrt(xx) * Math.sqrt(yy)), -1, 1);
}
