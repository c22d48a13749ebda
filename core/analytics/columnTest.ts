import { ReckonError } from "../base";
import { type Column, isQuantity, refuseOpenOrder, steadyClock, treatAsMissing } from "../data";
import type { Values, WindowRunner, WindowTestSettings } from "../formula";
import { alongRowNumbers } from "../formula";
import { toComparator } from "./comparators";
import { RELATIVE_TOLERANCE, type WindowTest } from "./judges";
import { findWindows } from "./windows";

/** Runs a test as a user states it. Without `time`, the window is a number of rows. */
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
  const size = parseDuration((time ? settings : alongRowNumbers(settings)).window, onDates);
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
  const steady = steadyClock();
  return dates.map((date) => (steady(date) - first) / 1000);
}

/** `needed` completes the error for a column of text. */
export function valuesOf(column: Column, needed: string): Values {
  if (column.type !== "text") return { values: column.values, isDate: column.type === "date" };
  refuseOpenOrder(column);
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

/** What a live test keeps of the rows so far: the latest window. */
export interface WindowPast {
  values: ArrayLike<number>;
  times: ArrayLike<number>;
  /** The first time that was given, and the moment at which the window last started afresh. */
  origin?: number;
  began?: number;
}

/** Makes the runner of each window test in a formula. */
export type StartWindow = (settings: WindowTestSettings) => WindowRunner;

/** A log's lines are written as requests end, so their times may be this far out of order. */
const LATE_SECONDS = 120;
/** From 2001 on. A number this large is a count of seconds, or of something finer. */
const CLOCK_SECONDS = 1e9;

/** How far a row may be behind the latest, and count as if it came with it. */
export const latenessAt = (time: number, isDate = false): number =>
  isDate || time >= CLOCK_SECONDS ? LATE_SECONDS : 0;

/**
 * `testColumn` with `ends`, for rows that come a few at a time. Where time goes back by more than
 * `lateness` allows, it tells `onReversal` the row and starts afresh.
 */
export function createLiveTest(
  settings: WindowTestSettings,
  onReversal: (index: number) => void,
  kept: WindowPast = { values: [], times: [] },
  lateness: typeof latenessAt = () => 0,
): WindowRunner {
  resolveTest(settings, true);
  if (parseDuration(settings.window, true) < 0)
    throw new ReckonError("A window cannot be negative.");
  const steady = steadyClock();

  return (fresh, { values: written, isDate: onDates = false }) => {
    const given = onDates ? written.map(steady) : written;
    const size = parseDuration(settings.window, onDates);
    const test = resolveTest(settings, onDates);
    const flags = new Float64Array(fresh.length);
    for (let next = 0; next < fresh.length;) {
      const first = next;
      const old = kept.times.length;
      const [values, times] = [kept.values, kept.times].map((part) => {
        const longer = new Float64Array(old + fresh.length - first);
        longer.set(part);
        return longer;
      });
      const indices = new Int32Array(fresh.length - first);
      let count = old;
      for (; next < fresh.length; next++) {
        if (kept.origin === undefined && !Number.isNaN(given[next])) kept.origin = given[next];
        if (!Number.isFinite(fresh[next]) || !Number.isFinite(given[next])) continue;
        let moment = onDates ? (given[next] - kept.origin!) / 1000 : given[next];
        if (count > 0 && moment < times[count - 1]) {
          if (times[count - 1] - moment > lateness(moment, onDates)) break;
          moment = times[count - 1];
        }
        if (count === 0) kept.began = moment;
        indices[count - old] = next;
        values[count] = fresh[next];
        times[count++] = moment;
      }
      const readings = { values: values.subarray(0, count), times: times.subarray(0, count) };
      for (const end of findWindows({ ...readings, began: kept.began }, size, test, true))
        if (end >= old) flags[indices[end - old]] = 1;
      const isReversed = next < fresh.length;
      if (isReversed) onReversal(next);
      const from = isReversed ? count : oldestNeeded(readings.times, size);
      [kept.values, kept.times] = [values.slice(from, count), times.slice(from, count)];
    }
    return flags;
  };
}

/** The monotonic test looks up to two rows behind a window. */
function oldestNeeded(times: Float64Array, size: number): number {
  const earliest = times[times.length - 1] - size * (1 + 2 * RELATIVE_TOLERANCE);
  return Math.max(0, times.findLastIndex((time) => time < earliest) - 2);
}

const UNITS: [name: RegExp, seconds: number][] = [
  [/^ms$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/i, 3600],
  [/^(d|days?)$/i, 86_400],
  [/^(w|weeks?)$/i, 604_800],
];
const NUMBER = String.raw`([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)`;
const DURATION = new RegExp(String.raw`^${NUMBER}\s*([a-zA-Z]+)?$`);
const RATE = new RegExp(String.raw`^${NUMBER}\s*(?:/\s*([a-zA-Z]+))?$`);

/** A window's size. On dates it is in seconds, and may be given with a unit: `15m`. */
export function parseDuration(given: number | string, onDates: boolean): number {
  const [amount, seconds] = split(given, DURATION, onDates, "15m");
  return amount * seconds;
}

/** A slope. On dates it is per second, and may be given with a unit: `5/m`. */
export function parseRate(given: number | string, onDates: boolean): number {
  const [amount, seconds] = split(given, RATE, onDates, "5/m");
  return amount / seconds;
}

function split(
  given: number | string,
  pattern: RegExp,
  onDates: boolean,
  example: string,
): [amount: number, seconds: number] {
  const [, amount, unit] = pattern.exec(String(given).trim()) ?? [];
  const seconds = unit ? UNITS.find(([name]) => name.test(unit))?.[1] : 1;
  if (!Number.isFinite(Number(amount)) || seconds === undefined) {
    throw new ReckonError(`"${given}" is not a number, with or without a unit of time.`, {
      hint: `The units are ms, s, m, h, d and w, as in ${example}.`,
    });
  }
  if (unit && !onDates) {
    throw new ReckonError(`"${given}" has a unit of time, but the times are not dates.`, {
      hint: "Give a plain number, or take the times from a column of dates.",
    });
  }
  return [Number(amount), seconds];
}
