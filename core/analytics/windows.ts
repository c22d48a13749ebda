import { ReckonError } from "../base";
import { createJudge, RELATIVE_TOLERANCE, type WindowTest } from "./judges";

/** Values and their times, where NaN is missing. */
export interface Readings {
  values: Float64Array;
  times: Float64Array;
  /** The time of the very first reading, if these are only the latest. */
  began?: number;
}

/**
 * The sorted rows of all windows of `size` that pass, in linear time. With `ends`, only each
 * window's last row.
 */
export function findWindows(
  readings: Readings,
  size: number,
  test: WindowTest,
  ends = false,
): Int32Array {
  if (!(size >= 0 && size < Infinity)) {
    throw new ReckonError(`A window's size must be a number from 0 up, not ${size}.`);
  }
  const { values, times, rows } = knownReadings(readings);
  const judge = createJudge(test, values, times);
  const { began = times[0] } = readings;
  const found = new Int32Array(rows.length);
  let count = 0;
  let first = 0;
  let next = 0;
  for (let last = 0; last < rows.length; last++) {
    const slack = Math.max(RELATIVE_TOLERANCE * size, roundingOf(times[last]));
    while (times[last] - times[first] > size + slack) first++;
    const counts =
      times[last] - began >= size - slack && times[last] - times[first] >= size / 2 - slack;
    if (!counts || !judge(first, last)) continue;
    for (next = ends ? last : Math.max(next, first); next <= last; next++) {
      found[count++] = rows[next];
    }
  }
  return found.slice(0, count);
}

/** The readings that have both a value and a time, with their original rows. */
export function knownReadings(
  all: Readings,
  mustBeInOrder = true,
): Readings & { rows: Int32Array } {
  const { length } = all.values;
  if (all.times.length !== length) {
    throw new ReckonError(`There are ${length} values but ${all.times.length} times.`, {
      hint: "Give one time for each value.",
    });
  }
  const [values, times] = [new Float64Array(length), new Float64Array(length)];
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) {
    if (!Number.isFinite(all.values[row]) || !Number.isFinite(all.times[row])) continue;
    if (mustBeInOrder && count > 0 && all.times[row] < times[count - 1]) {
      throw new ReckonError(`The time is earlier than that of row ${rows[count - 1]}.`, {
        row,
        hint: "Times must not decrease: sort the rows by time.",
      });
    }
    values[count] = all.values[row];
    times[count] = all.times[row];
    rows[count++] = row;
  }
  return {
    values: values.subarray(0, count),
    times: times.subarray(0, count),
    rows: rows.subarray(0, count),
  };
}

/** How far a difference of two times near `time` may be off. Whole times stay apart. */
const roundingOf = (time: number): number => Math.min(0.25, Number.EPSILON * Math.abs(time));

/** The indices that are in any of the lists, in order. */
export function unionOf(lists: readonly ArrayLike<number>[]): number[] {
  return indicesInAtLeast(1, lists);
}

/** The indices that are in every list, in order. */
export function intersectionOf(lists: readonly ArrayLike<number>[]): number[] {
  return indicesInAtLeast(lists.length, lists);
}

/** Sorted indices as stretches without a gap; both ends are included. */
export function runsOf(indices: ArrayLike<number>): [first: number, last: number][] {
  const runs: [number, number][] = [];
  for (let at = 0; at < indices.length; at++) {
    if (at > 0 && indices[at] === indices[at - 1] + 1) runs[runs.length - 1][1] = indices[at];
    else runs.push([indices[at], indices[at]]);
  }
  return runs;
}

function indicesInAtLeast(least: number, lists: readonly ArrayLike<number>[]): number[] {
  const isFirst = (index: number, at: number, all: ArrayLike<number>): boolean =>
    index !== all[at - 1];
  const distinct = lists.flatMap((list) => [...Float64Array.from(list).sort().filter(isFirst)]);
  const all = Float64Array.from(distinct).sort();
  return [...all.filter((index, at) => isFirst(index, at, all) && all[at + least - 1] === index)];
}
