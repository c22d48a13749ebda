import { ascendingOrder, clamp, type Random } from "../../base";
import { classSizes, type Dataset } from "./dataset";

export interface Split {
  training: Int32Array;
  held: Int32Array;
}

/**
 * The units shuffled and then grouped by class, by value or by set of labels, so that rows taken at
 * even steps form a stratified sample.
 */
function stratify({ goal, truth }: Dataset, units: Units, random: Random): Int32Array {
  const width = goal.names.length;
  const rows = units.firsts;
  let shuffled: Int32Array = random.shuffle(rows.slice());
  // Large and small groups are then held out alike.
  if (units.isGrouped) shuffled = sortedBy(shuffled, (row) => Math.clz32(units.sizeOf(row)));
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

function sortedBy(rows: Int32Array, keyOf: (row: number) => number): Int32Array {
  const keys = new Float64Array(rows.length).map((_, at) => keyOf(rows[at]));
  return ascendingOrder(keys).map((at) => rows[at]);
}

/** What a split moves as one: a group, or else a row. Each goes by the first of its rows. */
interface Units {
  isGrouped: boolean;
  firsts: Int32Array;
  sizeOf(first: number): number;
  /** The split that holds out these units. */
  split(held: Int32Array): Split;
}

/** In the order of time, if there is one. With fewer than `least` groups, each row is a unit. */
function unitsOf(dataset: Dataset, rows: Int32Array, least: number): Units {
  const { goal, truth, groups, times } = dataset;
  const rowCount = truth.length / goal.names.length;
  const groupOf = (row: number): number => (groups ? groups[row] : row);
  const sizes = new Int32Array(rowCount);
  const ordered = times ? sortedBy(rows, (row) => times[row]) : rows;
  const firsts = ordered.filter((row) => sizes[groupOf(row)]++ === 0);
  if (groups && firsts.length < least) return unitsOf({ ...dataset, groups: undefined }, rows, 0);
  return {
    isGrouped: firsts.length < rows.length,
    firsts,
    sizeOf: (first) => sizes[groupOf(first)],
    split(held) {
      const marks = new Uint8Array(rowCount);
      for (const first of held) marks[groupOf(first)] = 1;
      const side = (mark: number): Int32Array =>
        rows.filter((row) => marks[groupOf(row)] === mark).sort();
      return { training: side(0), held: side(1) };
    },
  };
}

/** How many parts `rows` can be split into. */
export function countUnits(dataset: Dataset, rows: Int32Array): number {
  return unitsOf(dataset, rows, 0).firsts.length;
}

/**
 * Holds out `count` of `rows`, or as near as whole groups allow. They are the last if the rows are in
 * time or `random` is absent, and otherwise never all that a class has.
 */
export function holdOut(dataset: Dataset, rows: Int32Array, count: number, random?: Random): Split {
  const units = unitsOf(dataset, rows, 2);
  const { firsts } = units;
  if (!random || dataset.times) {
    let start = firsts.length;
    for (let held = 0; held < count && start > 1;) held += units.sizeOf(firsts[--start]);
    return units.split(firsts.subarray(start));
  }
  const wanted = units.isGrouped
    ? clamp(Math.round((count * firsts.length) / rows.length), 1, firsts.length - 1)
    : count;
  const left = dataset.goal.task === "classification" ? classSizes(dataset, firsts) : undefined;
  const reached = (at: number): number => Math.floor((at * wanted) / firsts.length + 0.5);
  return units.split(
    stratify(dataset, units, random).filter(
      (row, at) => reached(at + 1) > reached(at) && (!left || --left[dataset.truth[row]] > 0),
    ),
  );
}

/** A function from a fold's number to its split. Folds are runs if the rows are in time or `random` is absent. */
export function foldsOf(
  dataset: Dataset,
  rows: Int32Array,
  folds: number,
  random?: Random,
): (fold: number) => Split {
  const units = unitsOf(dataset, rows, folds);
  const { firsts } = units;
  if (!random || dataset.times) {
    return (fold) =>
      units.split(firsts.filter((_, at) => Math.floor((at * folds) / firsts.length) === fold));
  }
  const stratified = stratify(dataset, units, random);
  return (fold) => units.split(stratified.filter((_, at) => at % folds === fold));
}
