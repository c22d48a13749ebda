import type { Random } from "../../base";
import { classSizes, type Dataset } from "./dataset";

export interface Split {
  training: Int32Array;
  held: Int32Array;
}

/**
 * `rows` shuffled and then grouped by class, by value or by set of labels, so that rows taken at
 * even steps form a stratified sample.
 */
function stratify({ goal, truth }: Dataset, rows: Int32Array, random: Random): Int32Array {
  const width = goal.names.length;
  const shuffled = random.shuffle(rows.slice());
  const stratumOf =
    goal.task === "regression"
      ? quantileOf(Float64Array.from(rows, (row) => truth[row * width]))
      : undefined;
  const strata = new Map<number, number[]>();
  for (const row of shuffled) {
    let key = stratumOf?.(truth[row * width]) ?? 0;
    if (!stratumOf) {
      for (let at = row * width; at < (row + 1) * width; at++)
        key = (3 * key + truth[at]) % 1_000_003;
    }
    const stratum = strata.get(key);
    if (stratum) stratum.push(row);
    else strata.set(key, [row]);
  }
  let filled = 0;
  for (const stratum of strata.values()) for (const row of stratum) shuffled[filled++] = row;
  return shuffled;
}

/** Which fifth of `values` a value lies in. */
function quantileOf(values: Float64Array): (value: number) => number {
  values.sort();
  const edges = [1, 2, 3, 4].map((fifth) => values[Math.floor((fifth * values.length) / 5)]);
  return (value) => edges.findIndex((edge) => value < edge);
}

function splitBy(rows: Int32Array, isHeld: (row: number, position: number) => boolean): Split {
  const marks = Uint8Array.from(rows, (row, position) => Number(isHeld(row, position)));
  return {
    training: rows.filter((_, position) => marks[position] === 0).sort(),
    held: rows.filter((_, position) => marks[position] === 1).sort(),
  };
}

/** Holds out `count` of `rows`: the last if `random` is absent, and never a class's only row. */
export function holdOut(dataset: Dataset, rows: Int32Array, count: number, random?: Random): Split {
  if (!random) return splitBy(rows, (_, position) => position >= rows.length - count);
  const left = dataset.goal.task === "classification" ? classSizes(dataset, rows) : undefined;
  const reached = (position: number): number => Math.floor((position * count) / rows.length + 0.5);
  return splitBy(
    stratify(dataset, rows, random),
    (row, position) =>
      reached(position + 1) > reached(position) && (!left || --left[dataset.truth[row]] > 0),
  );
}

/** A function from a fold's number to its split. Folds are runs of rows if `random` is absent. */
export function foldsOf(
  dataset: Dataset,
  rows: Int32Array,
  folds: number,
  random?: Random,
): (fold: number) => Split {
  if (!random) {
    return (fold) => splitBy(rows, (_, at) => Math.floor((at * folds) / rows.length) === fold);
  }
  const stratified = stratify(dataset, rows, random);
  return (fold) => splitBy(stratified, (_, at) => at % folds === fold);
}
