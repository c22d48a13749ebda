import { outputCount } from "../dataset/dataset";
import { columnIn, type Evaluation } from "./evaluation";

/** What follows from saying yes to every score at or above the cut-off. */
export interface CurvePoint {
  cutoff: number;
  /** The true positive rate. */
  recall: number;
  falsePositiveRate: number;
  precision: number;
}

/** The scores for one class or label, ascending, of the rows that have it and of the others. */
function sortedScores(evaluation: Evaluation, index: number): [Float64Array, Float64Array] {
  const { goal, truth, scores } = evaluation;
  const width = outputCount(goal);
  const own = columnIn(scores, index, width);
  const has = (row: number): boolean =>
    goal.task === "classification" ? truth[row] === index : truth[row * width + index] === 1;
  return [own.filter((_, row) => has(row)).sort(), own.filter((_, row) => !has(row)).sort()];
}

/** The area under the ROC curve of one class or label; null unless some rows have it and some not. */
export function areaUnderCurve(evaluation: Evaluation, index: number): number | null {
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
