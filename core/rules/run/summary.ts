import { exactJson, isDecimal } from "../../base";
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
  isDecimal(value) && Number(Number(value).toFixed(2)) !== Number(Number(value).toPrecision(12));

/** `shown` readies a value for showing. */
export function summariseOutput(
  name: string,
  rows: readonly Outputs[],
  shown = (value: Json): Json => value,
): OutputSummary {
  const known = rows.map((outputs) => outputs[name]).filter((value) => value !== null);
  const unknown = rows.length - known.length;
  const counts = new Map<Json, [value: Json, count: number]>();
  for (const value of known) {
    const key = typeof value === "object" ? exactJson(value) : value;
    const entry = counts.get(key);
    if (entry) entry[1]++;
    else counts.set(key, [typeof value === "object" && !isDecimal(value) ? key : shown(value), 1]);
  }
  const isSpread = counts.size > MOST_VALUES || (counts.size > 1 && known.some(isLongFraction));
  if (isSpread && known.every(isDecimal)) {
    const numbers = known.map(Number);
    const range = {
      min: numbers.reduce((a, b) => Math.min(a, b)),
      mean: numbers.reduce((sum, value) => sum + value / known.length, 0),
      max: numbers.reduce((a, b) => Math.max(a, b)),
    };
    return { name, unknown, commonest: [], others: 0, range };
  }
  const commonest = [...counts.values()].sort((a, b) => b[1] - a[1]).slice(0, MOST_VALUES);
  const others = commonest.reduce((left, [, count]) => left - count, known.length);
  return { name, unknown, commonest, others };
}
