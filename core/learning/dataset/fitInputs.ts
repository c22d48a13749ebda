import { sum } from "../../base";
import { type Column, dataOf, type NumericColumn } from "../../data";
import type {
  CategoryInput,
  Distribution,
  ModelInput,
  ModelOutput,
  NumberInput,
} from "../model/model";
import type { Dataset } from "./dataset";
import { RowSample } from "./fitDistribution";
import { medianNear, spreadIn, spreadOf } from "./spread";

/** Rarer categories than a column's commonest this many are treated as missing. */
export const MOST_CATEGORIES = 10_000;
/** The same for a model that can only give each category a unit. */
export const MOST_PLAIN_CATEGORIES = 500;

/** Numbers are centred on their mean, and divided by their deviation or by half their range. */
export type Scaling = "standard" | "range";

/** Encoders and scalers, fitted on `rows` alone. */
export function fitInputs(
  columns: Column[],
  rows: Int32Array,
  scaling: Scaling = "standard",
  mostCategories = MOST_CATEGORIES,
): ModelInput[] {
  const sample = new RowSample(rows);
  return columns.map((column) =>
    column.type === "text" || column.kind === "categorical"
      ? fitCategories(column, sample, mostCategories)
      : fitNumbers(column, sample, scaling),
  );
}

function fitNumbers(column: NumericColumn, sample: RowSample, scaling: Scaling): NumberInput {
  const { rows, turns } = sample;
  const { name, values, preparation } = column;
  const { count, mean, deviation, min, max } = spreadIn(values, turns);
  const quantiles = sample.quantiles(values, count);
  const middle = quantiles.length / 2;
  const spread = scaling === "standard" ? deviation : max / 2 - min / 2;
  return {
    name,
    type: column.type === "date" ? "date" : "number",
    flagged: count < rows.length,
    ...(preparation && { preparation }),
    center: mean,
    scale: spread || 1,
    median: medianNear(values, turns, quantiles[middle - 2], quantiles[middle + 1]),
    min,
    max,
    distribution: {
      ...distributionOf(column, sample, count),
      mean,
      quantiles,
    },
  };
}

function fitCategories(column: Column, sample: RowSample, most: number): CategoryInput {
  const { rows } = sample;
  const { name, preparation } = column;
  const isText = column.type === "text";
  const counts = new Map<number, number>();
  for (const row of rows) {
    const key = isText ? column.codes[row] : column.values[row];
    if (isText ? key >= 0 : !Number.isNaN(key)) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const kept = [...counts]
    .map(([key, count]) => ({ category: isText ? column.dictionary[key] : String(key), count }))
    .sort((a, b) => b.count - a.count || (a.category < b.category ? -1 : 1))
    .slice(0, most);
  const total = sum(kept.map(({ count }) => count));
  return {
    name,
    type: "category",
    flagged: total < rows.length,
    ...(preparation && { preparation }),
    numeric: !isText,
    categories: kept.map(({ category }) => category),
    shares: kept.map(({ count }) => count / total),
    distribution: distributionOf(column, sample, total),
  };
}

function distributionOf(column: Column, sample: RowSample, present: number): Distribution {
  const { rows } = sample;
  return {
    rows: rows.length,
    missing: (rows.length - present) / (rows.length || 1),
    persistence: sample.persistence(dataOf(column), column.type === "text"),
  };
}

/** The usual output: a softmax for classes, standard scores for values, and labels above one half. */
export function fitOutput({ goal, truth }: Dataset, rows: Int32Array): ModelOutput {
  const { names } = goal;
  if (goal.task === "classification") {
    return { task: goal.task, target: names[0], classes: goal.classes, normalise: "softmax" };
  }
  if (goal.task === "multilabel") {
    return { task: goal.task, labels: names, threshold: [...names.map(() => 0), 0.5] };
  }
  const targets = names.map((name, index) => {
    const { mean, deviation } = spreadOf(truth, rows, names.length, index);
    // A constant target is predicted as that constant, whatever the body says.
    return { name, center: mean, scale: deviation || 1e-12 * (Math.abs(mean) || 1) };
  });
  return { task: goal.task, targets };
}
