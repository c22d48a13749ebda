import { sum } from "../../base/numbers";
import type { Column, NumericColumn } from "../../data/table";
import type { CategoryInput, ModelInput, NumberInput } from "../model/model";
import type { Algorithm } from "../kinds/network/trainers/catalog";
import type { Trainer } from "../kinds/network/trainers/trainer";
import { TRAINERS } from "../kinds/network/trainers/trainers";
import { medianOf, spreadOf } from "./spread";

/** Rarer categories than a column's commonest this many are treated as missing. */
export const MOST_CATEGORIES = 500;

type Scaling = Trainer["inputScaling"];

/** Encoders and scalers, fitted on `rows` alone. */
export function fitInputs(columns: Column[], rows: Int32Array, algorithm: Algorithm): ModelInput[] {
  const scaling = TRAINERS[algorithm].inputScaling;
  return columns.map((column) =>
    column.type === "text" || column.kind === "categorical"
      ? fitCategories(column, rows)
      : fitNumbers(column, rows, scaling),
  );
}

function fitNumbers(column: NumericColumn, rows: Int32Array, scaling: Scaling): NumberInput {
  const { name, values, preparation } = column;
  const { count, mean, deviation, min, max } = spreadOf(values, rows);
  const spread = scaling === "standard" ? deviation : max / 2 - min / 2;
  return {
    name,
    type: column.type === "date" ? "date" : "number",
    flagged: count < rows.length,
    ...(preparation && { preparation }),
    center: mean,
    scale: spread || 1,
    median: medianOf(values, rows),
    min,
    max,
  };
}

function fitCategories(column: Column, rows: Int32Array): CategoryInput {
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
    .slice(0, MOST_CATEGORIES);
  const total = sum(kept.map(({ count }) => count));
  return {
    name,
    type: "category",
    flagged: total < rows.length,
    ...(preparation && { preparation }),
    numeric: !isText,
    categories: kept.map(({ category }) => category),
    shares: kept.map(({ count }) => count / total),
  };
}
