import type { Evaluation } from "./evaluation";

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
