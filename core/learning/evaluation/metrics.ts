import { sum } from "../../base";
import { outputCount } from "../dataset/dataset";
import type { ClassValue } from "../model/model";
import { columnIn, type Evaluation, rowOf } from "./evaluation";

const LEAST_PROBABILITY = 1e-15;

/** A share whose whole is 0 is 0. */
export interface Detection {
  precision: number;
  recall: number;
  f1: number;
  /** How many rows truly have the class or label. */
  support: number;
}

export interface ClassMetrics {
  accuracy: number;
  macroF1: number;
  logLoss: number;
  /** The mean over classes, each against the rest. Null if the rows hold only one class. */
  auc: number | null;
  /** The mean cost of a row, if the model has costs. */
  cost?: number;
  /** Actual classes down, predicted ones across, in the order of `classes`. */
  confusion: number[][];
  classes: ({ class: ClassValue } & Detection)[];
}

export interface Errors {
  rmse: number;
  mae: number;
  r2: number;
}

interface ValueMetrics extends Errors {
  targets: ({ target: string } & Errors)[];
}

export interface LabelMetrics extends RankingMetrics {
  hammingLoss: number;
  microF1: number;
  macroF1: number;
  labels: ({ label: string; auc: number | null } & Detection)[];
}

export type Metrics = ClassMetrics | ValueMetrics | LabelMetrics;

export function metricsOf(evaluation: Evaluation): Metrics {
  const { goal } = evaluation;
  if (goal.task === "classification") return classMetrics(evaluation, goal.classes);
  return goal.task === "regression" ? valueMetrics(evaluation) : labelMetrics(evaluation);
}

/** The one figure that sums a report up. Higher is better. */
export function headline(metrics: Metrics): { name: string; value: number } {
  if ("accuracy" in metrics) return { name: "accuracy", value: metrics.accuracy };
  if ("r2" in metrics) return { name: "r2", value: metrics.r2 };
  return { name: "averagePrecision", value: metrics.averagePrecision ?? 0 };
}

/** The classes that have rows, but at most a third as many as the commonest. */
export function rareClasses({ classes }: ClassMetrics): ClassMetrics["classes"] {
  const commonest = Math.max(...classes.map(({ support }) => support));
  return classes.filter(({ support }) => support > 0 && support <= commonest / 3);
}

const mean = (values: readonly number[]): number => sum(values) / values.length;

function detection(hits: number, claimed: number, support: number): Detection {
  return {
    precision: hits / (claimed || 1),
    recall: hits / (support || 1),
    f1: (2 * hits) / (claimed + support || 1),
    support,
  };
}

function classMetrics(evaluation: Evaluation, names: readonly ClassValue[]): ClassMetrics {
  const { truth, predicted, costs } = evaluation;
  const confusion = names.map(() => names.map(() => 0));
  truth.forEach((actual, row) => confusion[actual][predicted[row]]++);
  const claims = names.map((_, index) => sum(confusion.map((row) => row[index])));
  const classes = names.map((name, index) => ({
    class: name,
    ...detection(confusion[index][index], claims[index], sum(confusion[index])),
  }));
  const occurring = classes.filter(({ support }, index) => support + claims[index] > 0);
  const areas = names.flatMap((_, index) => areaUnderCurve(evaluation, index) ?? []);
  return {
    accuracy: sum(confusion.map((row, index) => row[index])) / truth.length,
    macroF1: mean(occurring.map(({ f1 }) => f1)),
    logLoss: sum(rowLosses(evaluation)) / truth.length,
    auc: areas.length > 0 ? mean(areas) : null,
    ...(costs && { cost: sum(rowCosts(evaluation)) / truth.length }),
    confusion,
    classes,
  };
}

/** Each row's log loss, in a task of classes. */
export function rowLosses({ goal, truth, scores }: Evaluation): Float64Array {
  const width = outputCount(goal);
  return truth.map(
    (actual, row) => -Math.log(Math.max(LEAST_PROBABILITY, scores[row * width + actual])),
  );
}

/** What each row's prediction costs. A mistake without a cost of its own costs 1. */
export function rowCosts({ goal, truth, predicted, costs = [] }: Evaluation): Float64Array {
  const width = outputCount(goal);
  const named = new Map(costs.map(([actual, guess, cost]) => [actual * width + guess, cost]));
  return truth.map(
    (actual, row) =>
      named.get(actual * width + predicted[row]) ?? Number(actual !== predicted[row]),
  );
}

function valueMetrics({ goal, truth, predicted }: Evaluation): ValueMetrics {
  const targets = goal.names.map((target, index) => {
    const [actual, guess] = [truth, predicted].map((all) =>
      columnIn(all, index, goal.names.length),
    );
    const center = sum(actual) / actual.length;
    let [squares, distance, spread] = [0, 0, 0];
    actual.forEach((value, row) => {
      squares += (guess[row] - value) ** 2;
      distance += Math.abs(guess[row] - value);
      spread += (value - center) ** 2;
    });
    const isConstant = actual.every((value) => value === actual[0]);
    const r2 = isConstant ? Number(squares === 0) : 1 - squares / spread;
    return { target, rmse: Math.sqrt(squares / actual.length), mae: distance / actual.length, r2 };
  });
  const meanOf = (name: keyof Errors): number => mean(targets.map((errors) => errors[name]));
  return { rmse: meanOf("rmse"), mae: meanOf("mae"), r2: meanOf("r2"), targets };
}

function labelMetrics(evaluation: Evaluation): LabelMetrics {
  const { goal, truth, predicted, scores } = evaluation;
  const [hits, claims, supports] = [0, 1, 2].map(() => goal.names.map(() => 0));
  truth.forEach((actual, at) => {
    const label = at % goal.names.length;
    hits[label] += actual * predicted[at];
    claims[label] += predicted[at];
    supports[label] += actual;
  });
  const labels = goal.names.map((label, index) => ({
    label,
    ...detection(hits[index], claims[index], supports[index]),
    auc: areaUnderCurve(evaluation, index),
  }));
  return {
    hammingLoss: (sum(claims) + sum(supports) - 2 * sum(hits)) / truth.length,
    ...rankingMetrics(truth, scores, goal.names.length),
    microF1: detection(sum(hits), sum(claims), sum(supports)).f1,
    macroF1: mean(labels.map(({ f1 }) => f1)),
    labels,
  };
}

/** Null if no row has both a label and the lack of one. */
type RankingMetrics = Record<
  "oneError" | "coverage" | "rankingLoss" | "averagePrecision",
  number | null
>;

/** How well scores rank each row's labels above the others. Ties take the worst rank. */
export function rankingMetrics(
  truth: Float64Array,
  scores: Float64Array,
  labels: number,
): RankingMetrics {
  let [rows, oneError, coverage, rankingLoss, averagePrecision] = [0, 0, 0, 0, 0];
  for (let row = 0; row < truth.length / labels; row++) {
    const has = rowOf(truth, row, labels);
    const score = rowOf(scores, row, labels);
    const count = sum(has);
    if (count === 0 || count === labels) continue;
    let worstRank = 0;
    let fewestAhead = Infinity;
    for (let label = 0; label < labels; label++) {
      if (has[label] === 0) continue;
      let [rank, rightRank] = [0, 0];
      for (let other = 0; other < labels; other++) {
        if (score[other] < score[label]) continue;
        rank++;
        rightRank += has[other];
      }
      worstRank = Math.max(worstRank, rank);
      fewestAhead = Math.min(fewestAhead, rank - rightRank);
      rankingLoss += (rank - rightRank) / (count * (labels - count));
      averagePrecision += rightRank / rank / count;
    }
    rows++;
    coverage += worstRank - 1;
    if (fewestAhead > 0) oneError++;
  }
  const perRow = (total: number): number | null => (rows > 0 ? total / rows : null);
  return {
    oneError: perRow(oneError),
    coverage: perRow(coverage),
    rankingLoss: perRow(rankingLoss),
    averagePrecision: perRow(averagePrecision),
  };
}

/** What follows from saying yes to every score at or above the cut-off. */
export interface CurvePoint {
  cutoff: number;
  /** The true positive rate. */
  recall: number;
  falsePositiveRate: number;
  precision: number;
}

/** Whether a row truly has, or is predicted to have, one class or label. `answers` are either. */
export function hasOutput(
  { goal }: Evaluation,
  answers: Float64Array,
  index: number,
): (row: number) => boolean {
  if (goal.task === "classification") return (row) => answers[row] === index;
  return (row) => answers[row * goal.names.length + index] === 1;
}

/** The scores for one class or label, ascending, of the rows that have it and of the others. */
export function sortedScores(evaluation: Evaluation, index: number): [Float64Array, Float64Array] {
  const { goal, truth, scores } = evaluation;
  const own = columnIn(scores, index, outputCount(goal));
  const has = hasOutput(evaluation, truth, index);
  return [own.filter((_, row) => has(row)).sort(), own.filter((_, row) => !has(row)).sort()];
}

/** The area under the ROC curve of one class or label; null unless some rows have it and some not. */
function areaUnderCurve(evaluation: Evaluation, index: number): number | null {
  const [yes, no] = sortedScores(evaluation, index);
  if (yes.length === 0 || no.length === 0) return null;
  let [below, notAbove, wins] = [0, 0, 0];
  for (const score of yes) {
    while (no[below] < score) below++;
    while (no[notAbove] <= score) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return wins / (yes.length * no.length);
}

/** The ROC and precision-recall curves of one class or label, from the highest cut-off down, thinned. */
export function curveOf(evaluation: Evaluation, index: number, mostPoints = 400): CurvePoint[] {
  const [yes, no] = sortedScores(evaluation, index).map((scores) => scores.reverse());
  const points: CurvePoint[] = [];
  let [hits, alarms] = [0, 0];
  let travelled = -Infinity;
  while (hits < yes.length || alarms < no.length) {
    const cutoff = Math.max(yes[hits] ?? -Infinity, no[alarms] ?? -Infinity);
    if (Number.isNaN(cutoff)) break;
    while (yes[hits] === cutoff) hits++;
    while (no[alarms] === cutoff) alarms++;
    const [recall, falsePositiveRate] = [hits / (yes.length || 1), alarms / (no.length || 1)];
    const isLast = hits === yes.length && alarms === no.length;
    if (!isLast && recall + falsePositiveRate - travelled < 2 / mostPoints) continue;
    travelled = recall + falsePositiveRate;
    points.push({ cutoff, recall, falsePositiveRate, precision: hits / (hits + alarms) });
  }
  return points;
}

const MOST_POINTS = 2000;

/** Actual (x) against predicted (y) for one target, thinned evenly. */
export function fitPoints(
  { goal, rows, truth, predicted }: Evaluation,
  index: number,
): { x: number; y: number; row: number }[] {
  const count = Math.min(rows.length, MOST_POINTS);
  return Array.from({ length: count }, (_, point) => {
    const at = Math.floor((point * rows.length) / count);
    const cell = at * goal.names.length + index;
    return { x: truth[cell], y: predicted[cell], row: rows[at] };
  });
}
