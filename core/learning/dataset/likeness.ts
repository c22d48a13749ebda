// How much one row says about another: the evidence for keeping rows together.
import { Random } from "../../base";
import { type Column, dataOf } from "../../data";
import type { Dataset } from "./dataset";

const MOST_PAIRS = 20_000;
/** A likeness counts from this many standard errors on. */
const SIGNIFICANT = 3;

/** A column or a target, as far as comparing rows needs. */
export interface Measure {
  valueAt(row: number): number;
  /** Its values are equal or not, and have no distance. */
  isNominal: boolean;
}

export function measureOf(column: Column): Measure {
  const data = dataOf(column);
  return { valueAt: (row) => data[row], isNominal: column.kind === "categorical" };
}

export function targetMeasures({ goal, truth }: Dataset): Measure[] {
  return goal.names.map((_, index) => ({
    valueAt: (row) => truth[row * goal.names.length + index],
    isNominal: goal.task !== "regression",
  }));
}

/** Rows side by side: the first of each pair, and the second. */
export type Pairs = [Int32Array, Int32Array];

/**
 * 1 if the rows of each pair are equal, and 0 if they are no closer than rows taken at random, or
 * if there are too few to tell. It is about their correlation, but extreme values count less.
 */
export function likeness(
  { valueAt, isNominal }: Measure,
  [firsts, seconds]: Pairs,
  leastErrors = SIGNIFICANT,
): number {
  const random = new Random(1);
  const distance = (a: number, b: number): number =>
    isNominal ? Math.sign(Math.abs(a - b)) : Math.abs(a - b);
  let [near, far, squares] = [0, 0, 0];
  const step = Math.max(1, firsts.length / MOST_PAIRS);
  for (let place = 0; place < firsts.length; place += step) {
    const at = Math.floor(place);
    const own = valueAt(firsts[at]);
    const paired = distance(own, valueAt(seconds[at]));
    const stranger = distance(own, valueAt(seconds[random.below(seconds.length)]));
    if (Number.isNaN(paired + stranger)) continue;
    near += paired;
    far += stranger;
    squares += (stranger - paired) ** 2;
  }
  if (!(far - near > leastErrors * Math.sqrt(squares))) return 0;
  return 1 - (near / far) ** (isNominal ? 1 : 2);
}

/** The mean over the targets. */
export function targetLikeness(dataset: Dataset, pairs: Pairs): number {
  const measures = targetMeasures(dataset);
  return measures.reduce((total, each) => total + likeness(each, pairs), 0) / measures.length;
}

/** Each of `rows` beside the one before it in the same group. `groups` is as `firstAlike` gives it. */
export function pairsWithin(rows: Int32Array, groups: Int32Array): Pairs {
  const latest = new Int32Array(rows.length).fill(-1);
  const before = rows.map((row, at) => {
    const earlier = latest[groups[at]];
    latest[groups[at]] = row;
    return earlier;
  });
  return pairsWhere([rows, before], (_, earlier) => earlier >= 0);
}

export function pairsWhere(
  [firsts, seconds]: Pairs,
  holds: (first: number, second: number) => boolean,
): Pairs {
  const keep = (_: number, at: number): boolean => holds(firsts[at], seconds[at]);
  return [firsts.filter(keep), seconds.filter(keep)];
}
