import { ReckonError } from "../base/errors";
import { isQuantity } from "../data/read/evidence";
import type { Column } from "../data/table";
import { treatAsMissing } from "../data/values/words";
import type { WindowTestSettings } from "../formula/formula";
import type { Values } from "../formula/operations";
import { toComparator } from "./comparators";
import type { WindowTest } from "./judges";
import { parseDuration, parseRate } from "./units";
import { findWindows } from "./windows";

/** Runs a test as a user states it. Without `time`, time is the row number. */
export function testColumn(
  column: Column,
  time: Column | undefined,
  settings: WindowTestSettings,
  ends: boolean,
): Int32Array {
  const { values } = valuesOf(column, "numbers");
  const onDates = time?.type === "date";
  const given = time ? valuesOf(time, "numbers or dates").values : values.map((_, row) => row);
  const times = onDates ? secondsSinceFirst(given) : given;
  const size = parseDuration(settings.window, onDates);
  return findWindows({ values, times }, size, resolveTest(settings, onDates), ends);
}

/** A test with its comparators and units worked out. */
export function resolveTest(settings: WindowTestSettings, onDates: boolean): WindowTest {
  const { test, compare = "GT", lower, absolute, allowResets } = settings;
  const comparator = toComparator(compare);
  if (test === "monotonic") return { test, comparator, allowResets };
  const given = settings.threshold ?? "";
  if (given === "") throw new ReckonError(`The ${test} test needs a threshold.`);
  if (test === "slope") return { test, comparator, threshold: parseRate(given, onDates), absolute };
  const threshold = Number(given);
  if (!Number.isFinite(threshold)) {
    throw new ReckonError(`The threshold "${given}" is not a number.`);
  }
  if (test !== "mean" || !lower) return { test, comparator, threshold };
  const limit = { comparator: toComparator(lower.compare), threshold: lower.threshold };
  return { test, comparator, threshold, lower: limit };
}

/** Counting from the first date keeps milliseconds exact. */
export function secondsSinceFirst(dates: Float64Array): Float64Array {
  const first = dates.find((date) => !Number.isNaN(date)) ?? 0;
  return dates.map((date) => (date - first) / 1000);
}

/** `needed` completes the error for a column of text. */
export function valuesOf(column: Column, needed: string): Values {
  if (column.type !== "text") return { values: column.values, isDate: column.type === "date" };
  const stray = column.strayWords?.[0] ?? oddWord(column.dictionary);
  throw new ReckonError(`"${column.name}" holds text, where ${needed} are needed.`, {
    remedies: [stray === undefined ? { text: "Choose another column." } : treatAsMissing(stray)],
  });
}

/** A word among what are mostly numbers or dates. */
function oddWord(dictionary: readonly string[]): string | undefined {
  const sample = dictionary.slice(0, 100);
  if (sample.filter(isQuantity).length <= sample.length / 2) return undefined;
  return dictionary.find((word) => !isQuantity(word));
}
