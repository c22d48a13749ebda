import { countTo } from "../../base";
import type { Column } from "../../data";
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
  /** Rows with the same number here stay on one side of every split. */
  groups?: Int32Array;
  /** Each row's place in time. With it, every split holds out later rows or runs of rows. */
  times?: Int32Array;
  /** The row whose answer the baseline repeats, or −1. */
  previous?: Int32Array;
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

/** Weights, inverse to each class's size in `rows`, whose mean over those rows is 1. */
export function balancedWeights(dataset: Dataset, rows: Int32Array): number[] {
  const sizes = classSizes(dataset, rows);
  const present = sizes.filter(Boolean).length;
  return sizes.map((size) => (size > 0 ? rows.length / (present * size) : 1));
}

/** What training needs of the data, in memory that threads share, so that handing it over copies nothing. */
export function shareDataset({ goal, columns, truth, groups, times }: Dataset): Dataset {
  const share = <Items extends Int32Array | Float64Array>(items: Items): Items => {
    const Type = items.constructor as new (buffer: SharedArrayBuffer) => Items;
    const shared = new Type(new SharedArrayBuffer(items.byteLength));
    shared.set(items);
    return shared;
  };
  return {
    goal,
    truth: share(truth),
    groups: groups && share(groups),
    times: times && share(times),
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
