// 95 % intervals by the delta method: each row's pull on a figure is summed within its group, and
// the spread of those sums is the figure's standard error.
import { countUpTo, countWhile, sum } from "../../base";
import { outputCount } from "../dataset/dataset";
import { columnIn, type Evaluation, rowOf } from "./evaluation";
import {
  hasOutput,
  type Metrics,
  rankingMetrics,
  rowCosts,
  rowLosses,
  sortedScores,
} from "./metrics";

/** By the key of a figure. One that too few rows or groups bear on has none. */
export type Intervals = Partial<Record<string, [low: number, high: number]>>;

/** How far each row moves a figure. They sum to 0. */
type Pulls = Float64Array;

const Z = 1.959964;
/** Student's t for 1 to 4 degrees of freedom, below which its series is poor. */
const FIRST_T = [12.706, 4.303, 3.182, 2.776];

function studentT(degrees: number): number {
  const series =
    Z + (Z ** 3 + Z) / 4 / degrees + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96 / degrees ** 2;
  return FIRST_T[degrees - 1] ?? series;
}

export function intervalsOf(evaluation: Evaluation, metrics: Metrics): Intervals {
  const { rows, groups } = evaluation;
  const numbers = new Map<number, number>();
  const places = groups?.map(
    (group) => numbers.get(group) ?? (numbers.set(group, numbers.size), numbers.size - 1),
  );
  const count = places ? numbers.size : rows.length;
  const intervals: Intervals = {};
  if (count < 2) return intervals;
  const leastCost = (evaluation.costs ?? []).reduce(
    (least, [, , cost]) => Math.min(least, cost),
    0,
  );
  for (const [key, pulls] of Object.entries(pullsOf(evaluation))) {
    const value: unknown = Reflect.get(metrics, key);
    if (typeof value !== "number" || !pulls) continue;
    const totals = places ? new Float64Array(count) : pulls;
    places?.forEach((place, row) => (totals[place] += pulls[row]));
    const variance = (sum(totals.map((total) => total * total)) * count) / (count - 1);
    const ends = around(key, value, variance, count);
    if (key === "cost") ends[0] = Math.max(ends[0], leastCost);
    if (ends.every(Number.isFinite)) intervals[key] = ends;
  }
  return intervals;
}

/** An interval that stays within what the figure can be. */
function around(key: string, value: number, variance: number, groups: number): [number, number] {
  const t = studentT(groups - 1);
  const reach = t * Math.sqrt(variance);
  const positive = (size: number): [number, number] =>
    size > 0 ? [size * Math.exp(-reach / size), size * Math.exp(reach / size)] : [size, size];
  if (key === "cost") return value > reach ? positive(value) : [value - reach, value + reach];
  if (["logLoss", "rmse", "mae", "coverage"].includes(key)) return positive(value);
  if (key === "r2") {
    const [least, most] = positive(1 - value);
    return [1 - most, 1 - least];
  }
  // Wilson's, for as many independent rows as would give this variance. A perfect figure has none.
  const spread = value * (1 - value);
  const weight = spread > 0 && variance > 0 ? (t * t * variance) / spread : (Z * Z) / groups;
  const half = Math.sqrt(weight * spread + weight ** 2 / 4);
  const end = (side: number): number => (value + weight / 2 + side * half) / (1 + weight);
  return [Math.max(0, Math.min(value, end(-1))), Math.min(1, Math.max(value, end(1)))];
}

/** Of the mean of those `values` that are not NaN. */
function ofMean(values: Float64Array): Pulls {
  const known = values.filter((value) => !Number.isNaN(value));
  const mean = sum(known) / known.length;
  return values.map((value) => (value - mean) / known.length || 0);
}

/** Of the sum of `tops` over the sum of `bottoms`. */
function ofRatio(tops: Float64Array, bottoms: Float64Array): Pulls {
  const whole = sum(bottoms);
  const ratio = sum(tops) / whole;
  return tops.map((top, row) => (top - ratio * bottoms[row]) / whole || 0);
}

function pullsOf(evaluation: Evaluation): Record<string, Pulls | undefined> {
  const { goal, rows, truth, predicted, scores, costs } = evaluation;
  const width = outputCount(goal);
  const perRow = (valueAt: (row: number) => number): Float64Array =>
    new Float64Array(rows.length).map((_, row) => valueAt(row));
  /** Of the mean over the outputs for which `pullsFor` gives any. */
  const overOutputs = (pullsFor: (index: number) => Pulls | undefined): Pulls | undefined => {
    const total = new Float64Array(rows.length);
    let count = 0;
    for (let index = 0; index < width; index++) {
      const pulls = pullsFor(index);
      pulls?.forEach((pull, row) => (total[row] += pull));
      if (pulls) count++;
    }
    return count > 0 ? total.map((pull) => pull / count) : undefined;
  };

  if (goal.task === "regression") {
    const misses = (index: number, power: number): Float64Array =>
      perRow(
        (row) => Math.abs(predicted[row * width + index] - truth[row * width + index]) ** power,
      );
    return {
      mae: overOutputs((index) => ofMean(misses(index, 1))),
      rmse: overOutputs((index) => {
        const squares = misses(index, 2);
        const root = Math.sqrt(sum(squares) / rows.length);
        return ofMean(squares).map((pull) => pull / (2 * root) || 0);
      }),
      r2: overOutputs((index) => {
        const actual = columnIn(truth, index, width);
        const center = sum(actual) / rows.length;
        return ofRatio(
          misses(index, 2),
          actual.map((value) => (value - center) ** 2),
        );
      }),
    };
  }

  const macroF1 = overOutputs((index) => {
    const [has, says] = [truth, predicted].map((answers) => hasOutput(evaluation, answers, index));
    const mentions = perRow((row) => +has(row) + +says(row));
    if (goal.task === "classification" && sum(mentions) === 0) return undefined;
    return ofRatio(
      mentions.map((count) => (count === 2 ? 2 : 0)),
      mentions,
    );
  });
  if (goal.task === "classification") {
    return {
      accuracy: ofMean(perRow((row) => Number(truth[row] === predicted[row]))),
      macroF1,
      logLoss: ofMean(rowLosses(evaluation)),
      // Two classes have one curve between them.
      auc: width === 2 ? ofArea(evaluation, 1) : overOutputs((index) => ofArea(evaluation, index)),
      cost: costs && ofMean(rowCosts(evaluation)),
    };
  }

  const mentions = perRow(
    (row) => sum(rowOf(truth, row, width)) + sum(rowOf(predicted, row, width)),
  );
  const hits = perRow(
    (row) => 2 * sum(rowOf(truth, row, width).map((has, at) => has * predicted[row * width + at])),
  );
  const ranked = Array.from(rows, (_, row) =>
    rankingMetrics(rowOf(truth, row, width), rowOf(scores, row, width), width),
  );
  const rankings = (["oneError", "coverage", "rankingLoss", "averagePrecision"] as const).map(
    (key): [string, Pulls] => [key, ofMean(perRow((row) => ranked[row][key] ?? NaN))],
  );
  return {
    hammingLoss: ofMean(perRow((row) => (mentions[row] - hits[row]) / width)),
    microF1: ofRatio(hits, mentions),
    macroF1,
    ...Object.fromEntries(rankings),
  };
}

/** DeLong's: a row's pull is the share of the other side that it is ranked rightly against. */
function ofArea(evaluation: Evaluation, index: number): Pulls | undefined {
  const [yes, no] = sortedScores(evaluation, index);
  if (yes.length === 0 || no.length === 0) return undefined;
  const has = hasOutput(evaluation, evaluation.truth, index);
  const below = (sorted: Float64Array, score: number): number =>
    (countWhile(sorted.length, (at) => sorted[at] < score) + countUpTo(sorted, score)) /
    2 /
    sorted.length;
  const shares = columnIn(evaluation.scores, index, outputCount(evaluation.goal)).map(
    (score, row) => (has(row) ? below(no, score) : 1 - below(yes, score)),
  );
  const area = sum(shares.filter((_, row) => has(row))) / yes.length;
  return shares.map((share, row) => (share - area) / (has(row) ? yes : no).length);
}
