import { isDecimal } from "../../base";
import type { Json } from "../runtime/outside";
import type { Outputs } from "./ruleRun";

const MOST_VALUES = 8;

/** What one output came to over the rows of a table. */
export interface OutputSummary {
  name: string;
  unknown: number;
  /** The commonest values with their counts, unless the output is a number with many values or long fractions. */
  commonest: [value: Json, count: number][];
  /** Rows with a known value that `commonest` leaves out. */
  others: number;
  range?: { min: number; mean: number; max: number };
}

/** Prices and rates such as 4.5 are worth counting, and scores such as 0.99994 are not. */
const isLongFraction = (value: Json): boolean =>
  typeof value === "number" && Number(value.toFixed(2)) !== Number(value.toPrecision(12));

export function summariseOutput(name: string, rows: readonly Outputs[]): OutputSummary {
  const known = rows
    .map((outputs) => (isDecimal(outputs[name]) ? Number(outputs[name]) : outputs[name]))
    .filter((value) => value !== null);
  const unknown = rows.length - known.length;
  const counts = new Map<Json, number>();
  for (const value of known) {
    const key = typeof value === "object" ? JSON.stringify(value) : value;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const isSpread = counts.size > MOST_VALUES || (counts.size > 1 && known.some(isLongFraction));
  if (isSpread && known.every((value) => typeof value === "number")) {
    const range = {
      min: known.reduce((a, b) => Math.min(a, b)),
      mean: known.reduce((sum, value) => sum + value / known.length, 0),
      max: known.reduce((a, b) => Math.max(a, b)),
    };
    return { name, unknown, commonest: [], others: 0, range };
  }
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_VALUES);
  const others = commonest.reduce((left, [, count]) => left - count, known.length);
  return { name, unknown, commonest, others };
}
