import { steadyClock } from "../values/zones";
// A line and its marked stretches, cut down to what a chart's pixels can show.

/** The times in view, and how many pixels they span. */
export interface Frame {
  from: number;
  to: number;
  pixels: number;
}

export type Span = [from: number, to: number];

/**
 * The lowest and highest point of each pixel, so that no spike is lost, and the nearest point
 * outside each end. Times must not decrease. Without `times`, time is the row number.
 */
export function thinLine(
  values: Float64Array,
  times: Float64Array | undefined,
  { from, to, pixels }: Frame,
): { x: number; y: number }[] {
  const kept: number[] = [];
  const scale = to > from ? pixels / (to - from) : 0;
  let [before, pixel, low, high] = [-1, -1, -1, -1];
  const closePixel = (): void => {
    if (low >= 0) kept.push(...new Set([Math.min(low, high), Math.max(low, high)]));
    low = -1;
  };
  for (let row = 0; row < values.length; row++) {
    const time = times ? times[row] : row;
    if (Number.isNaN(time) || Number.isNaN(values[row])) continue;
    if (time < from) {
      before = row;
      continue;
    }
    const at = Math.floor((time - from) * scale);
    if (at > pixel || time > to) {
      closePixel();
      pixel = at;
      low = high = row;
      if (time > to) break;
    } else if (values[row] < values[low]) low = row;
    else if (values[row] > values[high]) high = row;
  }
  closePixel();
  if (before >= 0) kept.unshift(before);
  return kept.map((row) => ({ x: times ? times[row] : row, y: values[row] }));
}

export interface Stretches {
  /** Marked rows, and runs of them without a gap, in the whole table. */
  rows: number;
  runs: number;
  /** The times of the runs in view. Those less than a pixel apart are joined. */
  spans: Span[];
}

export function stretchesOf(
  marks: Uint8Array,
  times: Float64Array | undefined,
  { from, to, pixels }: Frame,
): Stretches {
  const found: Stretches = { rows: 0, runs: 0, spans: [] };
  const pixel = (to - from) / pixels;
  for (let first = marks.indexOf(1), end; first >= 0; first = marks.indexOf(1, end)) {
    end = marks.indexOf(0, first);
    if (end < 0) end = marks.length;
    found.rows += end - first;
    found.runs++;
    const start = times ? times[first] : first;
    const stop = times ? times[end - 1] : end - 1;
    if (stop < from || start > to) continue;
    const last = found.spans.at(-1);
    if (last && start - last[1] < pixel) last[1] = stop;
    else found.spans.push([start, stop]);
  }
  return found;
}

export function marksOf(rows: Int32Array, rowCount: number): Uint8Array {
  const marks = new Uint8Array(rowCount);
  for (let at = 0; at < rows.length; at++) marks[rows[at]] = 1;
  return marks;
}

export function combineMarks(
  lists: readonly Uint8Array[],
  how: "union" | "intersection",
): Uint8Array {
  const combined = lists[0].slice();
  for (const marks of lists.slice(1)) {
    if (how === "union") for (let row = 0; row < marks.length; row++) combined[row] |= marks[row];
    else for (let row = 0; row < marks.length; row++) combined[row] &= marks[row];
  }
  return combined;
}

/** For drawing: the hour that is repeated when the clocks go back stands still at its end. */
export function withoutRepeatedHours(dates: Float64Array): Float64Array {
  if (firstStepBack(dates) === undefined || firstStepBack(dates.map(steadyClock())) !== undefined)
    return dates;
  let latest = -Infinity;
  return dates.map((date) => (Number.isNaN(date) ? date : (latest = Math.max(latest, date))));
}

/** The first row whose time is earlier than one before it. */
export function firstStepBack(times: Float64Array): number | undefined {
  for (let row = 0, latest = -Infinity; row < times.length; row++) {
    if (times[row] < latest) return row;
    if (times[row] > latest) latest = times[row];
  }
  return undefined;
}
