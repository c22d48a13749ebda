import { sum } from "../../base/numbers";
import type { Column, NumericColumn } from "../../data/table";
import type { CategoryInput, ModelInput, NumberInput } from "../model/model";
import type { Algorithm } from "../trainers/catalog";
import type { Trainer } from "../trainers/trainer";
import { TRAINERS } from "../trainers/trainers";

/** Rarer categories than a column's commonest this many are treated as missing. */
export const MOST_CATEGORIES = 500;
const MEDIAN_SAMPLE = 10_000;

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

export interface Spread {
  count: number;
  mean: number;
  deviation: number;
  min: number;
  max: number;
}

/** The spread of the values at `rows` × `step` + `offset`, without missing ones. */
export function spreadOf(values: Float64Array, rows: Int32Array, step = 1, offset = 0): Spread {
  const share = 1 / rows.length;
  let [count, shares, min, max] = [0, 0, Infinity, -Infinity];
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index] * step + offset];
    if (Number.isNaN(value)) continue;
    count++;
    shares += value * share; // shares cannot overflow
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (count === 0) return { count, mean: 0, deviation: 0, min: 0, max: 0 };
  if (min === max) return { count, mean: min, deviation: 0, min, max };
  const [mean, size] = [shares * (rows.length / count), Math.max(-min, max)];
  let squares = 0;
  for (let index = 0; index < rows.length; index++) {
    const apart = (values[rows[index] * step + offset] - mean) / size;
    if (!Number.isNaN(apart)) squares += apart * apart;
  }
  return { count, mean, deviation: size * Math.sqrt(squares / count), min, max };
}

export function medianOf(values: Float64Array, rows: Int32Array): number {
  const present = new Float64Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    if (!Number.isNaN(values[rows[index]])) present[count++] = values[rows[index]];
  }
  const size = Math.min(count, MEDIAN_SAMPLE);
  for (let index = 0; size < count && index < size; index++) {
    present[index] = present[Math.floor((index * count) / size)];
  }
  return size === 0 ? 0 : middleOf(present.subarray(0, size));
}

/** The value that sorting would put in the middle, by Hoare's selection. Reorders `values`. */
function middleOf(values: Float64Array): number {
  const middle = values.length >> 1;
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[middle];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const kept = values[left];
      values[left++] = values[right];
      values[right--] = kept;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
  return values[middle];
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
