import { countTo } from "../../base/numbers";
import type { Random } from "../../base/random";
import type { Column } from "../../data/table";
import type { ClassValue } from "../model/model";

/** What is to be predicted. */
export type Goal =
  | { task: "classification"; names: [target: string]; classes: ClassValue[] }
  | { task: "regression" | "multilabel"; names: string[] };

/** Input columns with the right answers. Plain data. */
export interface Dataset {
  goal: Goal;
  columns: Column[];
  /** For each row and each of the goal's names: a class's position, a value, or 0 or 1. Missing is NaN. */
  truth: Float64Array;
}

export function outputCount(goal: Goal): number {
  return goal.task === "classification" ? goal.classes.length : goal.names.length;
}

/** The rows whose truth is wholly known. */
export function answeredRows({ goal, truth }: Dataset): Int32Array {
  const width = goal.names.length;
  return countTo(truth.length / width).filter((row) => {
    for (let at = row * width; at < (row + 1) * width; at++) {
      if (Number.isNaN(truth[at])) return false;
    }
    return true;
  });
}

/** How many of `rows` each class has. */
export function classSizes(dataset: Dataset, rows: Int32Array): number[] {
  const sizes = new Array<number>(outputCount(dataset.goal)).fill(0);
  for (const row of rows) sizes[dataset.truth[row]]++;
  return sizes;
}

/** The same data in memory that threads share, so that handing it over copies nothing. */
export function shareDataset({ goal, columns, truth }: Dataset): Dataset {
  const share = <Items extends Int32Array | Float64Array>(items: Items): Items => {
    const Type = items.constructor as new (buffer: SharedArrayBuffer) => Items;
    const shared = new Type(new SharedArrayBuffer(items.byteLength));
    shared.set(items);
    return shared;
  };
  return {
    goal,
    truth: share(truth),
    columns: columns.map((column) =>
      column.type === "text"
        ? { ...column, codes: share(column.codes) }
        : { ...column, values: share(column.values) },
    ),
  };
}

/** The truth of `rows` alone, in their order. */
export function truthAt({ goal, truth }: Dataset, rows: Int32Array): Float64Array {
  const width = goal.names.length;
  const picked = new Float64Array(rows.length * width);
  for (let at = 0; at < picked.length; at++) {
    picked[at] = truth[rows[Math.floor(at / width)] * width + (at % width)];
  }
  return picked;
}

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
