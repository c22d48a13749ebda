import { ReckonError } from "../base";
import { Moments, parseDate, Series } from "../data";
import type { WindowTestSettings } from "../formula";
import { parseDuration, resolveTest, secondsSinceFirst } from "./columnTest";
import { negativeOf, oppositeOf, passes, toComparator } from "./comparators";
import { monotonicJudge } from "./judges";
import { findWindows, intersectionOf, knownReadings, unionOf } from "./windows";

/** A series or an array. Times may be ISO dates or `Date`s, which count in seconds. */
type Items = Series | ArrayLike<unknown>;
/** A number, or on dates a text with a unit. */
type Amount = number | string;
/** A comparator's name, number or sign. */
type Compare = number | string;

/** The analytics under the names, and with the order of arguments, that rules use. */
export const ANALYTICS = {
  valueTHoldWindowIndices: thresholdTest("value"),
  meanTHoldWindowIndices: thresholdTest("mean"),
  meanTHoldWindow: (...args: Parameters<ReturnType<typeof thresholdTest>>): boolean =>
    thresholdTest("mean")(...args).length > 0,

  meanBoundedWindow(
    values: Items,
    times: Items,
    window: Amount,
    threshold: number,
    compare: Compare,
    lowerThreshold: number,
    lowerCompare: Compare,
  ): boolean {
    const lower = { threshold: lowerThreshold, compare: lowerCompare };
    return (
      rowsPassing(values, times, { test: "mean", window, threshold, compare, lower }).length > 0
    );
  },

  slopeTHoldWindowIndices: (
    values: Items,
    times: Items,
    window: Amount,
    threshold: Amount,
    compare: Compare,
    absolute = false,
  ): number[] =>
    rowsPassing(values, times, { test: "slope", window, threshold, compare, absolute }),

  valueMonotonicWindowIndices: (
    values: Items,
    times: Items,
    window: Amount,
    allowResets: boolean,
    compare: Compare,
  ): number[] => rowsPassing(values, times, { test: "monotonic", window, compare, allowResets }),

  transitionTHoldWindowIndices: (
    values: Items,
    times: Items,
    window: Amount,
    threshold: number,
  ): number[] => rowsPassing(values, times, { test: "transition", window, threshold }),

  /** The indices that fill whole windows without a gap. */
  findContiguousInWindow(indices: Items, times: Items, window: Amount): number[] {
    const listed = new Set(itemsOf(indices));
    const flags = itemsOf(times).map((_, row) => Number(listed.has(row)));
    return rowsPassing(flags, times, { test: "value", window, threshold: 0, compare: "GT" });
  },

  /** Both `first` and `last` are included. */
  testMonotonic(
    values: Items,
    first: number,
    last: number,
    compare: Compare,
    allowResets = false,
  ): boolean {
    const known = stretchOf(values, first, last).filter((value) => !Number.isNaN(value));
    return monotonicJudge(known, toComparator(compare), allowResets)(0, known.length - 1);
  },

  testTHold: (threshold: number, value: number | null, compare: Compare): boolean =>
    passes(value ?? NaN, toComparator(compare), threshold),

  countNonContiguousTHold(values: Items, threshold: number, compare: Compare): number {
    const comparator = toComparator(compare);
    return toNumbers(values).filter((value) => passes(value, comparator, threshold)).length;
  },

  linearRegression: regress,
  linearRegressionToList: regress,

  mean(values: Items): number | null {
    const { count, mean } = new Moments().addAll(toNumbers(values));
    return count > 0 ? mean : null;
  },

  /** Takes several lists, or one list of them. */
  sortedArrayUnion: (...lists: Items[]): number[] => unionOf(indexLists(lists)),
  sortedArrayIntersection: (...lists: Items[]): number[] => intersectionOf(indexLists(lists)),

  /** Writes the indices from `first` to `last` that are new after position `written`. */
  recordIndices(indices: number[], first: number, last: number, written: number): number {
    const from = written < 0 ? first : Math.max(first, indices[written] + 1);
    if (last - from > MOST_RECORDED) throw new ReckonError("That is too many indices to record.");
    for (let index = from; index <= last; index++) indices[++written] = index;
    return written;
  },

  getComparisonByName: toComparator,
  getNegativeComparator: (compare: Compare): number => negativeOf(toComparator(compare)),
  getOppositeComparator: (compare: Compare): number => oppositeOf(toComparator(compare)),
  getArrayCount: (values: Items): number => itemsOf(values).length,
  booleanAnd: (left: boolean, right: boolean): boolean => left && right,

  /** With `perLine`, a new line starts after that many values. */
  arrayContentsAsString: (values: Items, perLine = 0): string =>
    itemsOf(values)
      .map((value, at) => (at === 0 ? "" : at % perLine === 0 ? ",\n" : ", ") + String(value ?? ""))
      .join(""),

  /** `text` as a value of the fallback's type, or else the fallback. */
  setValue(text: string | null, fallback: number | boolean): number | boolean {
    const word = (text ?? "").trim().toLowerCase();
    if (typeof fallback === "boolean") return word === "true" || (word !== "false" && fallback);
    return word !== "" && Number.isFinite(Number(word)) ? Number(word) : fallback;
  },
};

const MOST_RECORDED = 20_000_000;

function thresholdTest(test: "value" | "mean") {
  return (values: Items, times: Items, window: Amount, threshold: number, compare: Compare) =>
    rowsPassing(values, times, { test, window, threshold, compare });
}

function rowsPassing(values: Items, times: Items, settings: WindowTestSettings): number[] {
  const moments = itemsOf(times);
  const onDates = moments.some((time) => typeof time === "string" || time instanceof Date);
  const readings = {
    values: toNumbers(values),
    times: onDates ? secondsSinceFirst(Float64Array.from(moments, toDate)) : toNumbers(moments),
  };
  // An empty history has no windows yet, whatever its times will be.
  const takesUnits = onDates || moments.every((time) => time === null);
  const size = parseDuration(settings.window, takesUnits);
  return Array.from(findWindows(readings, size, resolveTest(settings, takesUnits)));
}

function regress(
  x: Items,
  y: Items,
  meanX?: number,
  meanY?: number,
  first?: number,
  last?: number,
): number[] {
  const part = (items: Items): Float64Array =>
    first === undefined || last === undefined ? toNumbers(items) : stretchOf(items, first, last);
  return linearRegression(part(x), part(y), { x: meanX, y: meanY });
}

function itemsOf(items: unknown): unknown[] {
  if (items instanceof Series) return items.values();
  if (Array.isArray(items) || ArrayBuffer.isView(items)) return Array.from(items as unknown[]);
  throw new ReckonError(`A series or an array is needed, not ${String(items)}.`);
}

function toNumbers(items: unknown): Float64Array {
  return Float64Array.from(itemsOf(items), (item) => {
    if (item === null || item === undefined) return NaN;
    if (typeof item === "number") return item;
    throw new ReckonError(`"${String(item)}" is not a number.`);
  });
}

function toDate(item: unknown): number {
  if (item === null || item === undefined) return NaN;
  const date = item instanceof Date ? item.getTime() : parseDate(String(item));
  if (Number.isNaN(date)) throw new ReckonError(`"${String(item)}" is not a date.`);
  return date;
}

function stretchOf(items: Items, first: number, last: number): Float64Array {
  const values = toNumbers(items);
  if (first in values && last in values) return values.subarray(first, last + 1);
  throw new ReckonError(`Indices ${first} to ${last} are not all among ${values.length} values.`, {
    hint: "Both ends are included, and the first value has index 0.",
  });
}

function indexLists(lists: Items[]): Float64Array[] {
  const inner = lists.length === 1 ? itemsOf(lists[0]) : [];
  const isNested = inner.some((item) => typeof item === "object" && item !== null);
  return (isNested ? inner : lists).map(toNumbers);
}

/**
 * The least-squares line of `y` on `x`, without pairs that lack a value. Where `x` does not vary
 * the slope is 0. The line passes through `centre`, which by default is the two means.
 */
export function linearRegression(
  x: Float64Array,
  y: Float64Array,
  centre: { x?: number; y?: number } = {},
): [slope: number, intercept: number] {
  const { times, values } = knownReadings({ times: x, values: y }, false);
  const meanX = centre.x ?? new Moments().addAll(times).mean;
  const meanY = centre.y ?? new Moments().addAll(values).mean;
  let spread = 0;
  let together = 0;
  for (let at = 0; at < times.length; at++) {
    spread += (times[at] - meanX) * (times[at] - meanX);
    together += (times[at] - meanX) * (values[at] - meanY);
  }
  const slope = spread > 0 ? together / spread : 0;
  return [slope, meanY - slope * meanX];
}
