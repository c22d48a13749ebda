import { ReckonError } from "../base";

/**
 * Constant until its first time. Gradient i holds from time i to time i + 1, and the last segment
 * ends where the value reaches 0.
 */
export interface PiecewiseLinear {
  /** When each segment begins, in rising order. */
  times: number[];
  /** One for each time. */
  gradients: number[];
}

/** Reads a function as starting from `startValue`, with only its first `segments` segments. */
export interface FunctionPart {
  /** The value up to the first time. 0 by default. */
  startValue?: number;
  /** 1 or more. All by default. */
  segments?: number;
}

/** A sum this small beside its terms is what rounding left of 0. */
const ROUNDING = 1e-12;

/** The value at the start of each segment. */
function startValues(
  { times, gradients }: PiecewiseLinear,
  { startValue = 0, segments = times.length }: FunctionPart = {},
): number[] {
  if (times.length !== gradients.length)
    throw new ReckonError("A piecewise-linear function needs one gradient for each of its times.");
  if (times.length === 0 || !Number.isInteger(segments) || segments < 1)
    throw new ReckonError("A piecewise-linear function needs a whole number of segments, from 1.");
  if (times.some((time, at) => time < times[at - 1]))
    throw new ReckonError("The times of a piecewise-linear function must not decrease.");
  const values = [startValue];
  for (let index = 1; index < Math.min(segments, times.length); index++) {
    const before = values[index - 1];
    const value = before + gradients[index - 1] * (times[index] - times[index - 1]);
    values.push(Math.abs(value) <= ROUNDING * Math.abs(before) ? 0 : value);
  }
  return values;
}

/** When the last segment reaches 0: infinity if it leads away from 0, or runs beside it. */
export function endTime(shape: PiecewiseLinear, part?: FunctionPart): number {
  const values = startValues(shape, part);
  const last = values.length - 1;
  const value = values[last];
  const gradient = shape.gradients[last];
  if (value === 0 && gradient === 0) return shape.times[last];
  return Math.sign(value) === -Math.sign(gradient)
    ? shape.times[last] - value / gradient
    : Infinity;
}

/**
 * The last segment that ended before `time` (−1 for none), and the value at its end.
 * With `includingNow`, one that ends exactly at `time` counts too.
 */
export function finishedSegments(
  shape: PiecewiseLinear,
  time: number,
  includingNow: boolean,
  part?: FunctionPart,
): { value: number; index: number } {
  const values = [...startValues(shape, part), 0];
  const ends = [...shape.times.slice(1, values.length - 1), endTime(shape, part)];
  const index = ends.findLastIndex((end) => (includingNow ? end <= time : end < time));
  return { value: values[index + 1], index };
}

/** The function's value at `time`. From its end on, that is 0. */
export function valueAt(shape: PiecewiseLinear, time: number, part?: FunctionPart): number {
  if (time >= endTime(shape, part)) return 0;
  const { value, index } = finishedSegments(shape, time, true, part);
  return value + shape.gradients[index + 1] * Math.max(0, time - shape.times[index + 1]);
}

/** The corners of a function that returns to 0, from its first time to its end. */
export function cornersOf(shape: PiecewiseLinear): { times: number[]; values: number[] } {
  const values = startValues(shape);
  const end = endTime(shape);
  if (values.at(-1) === 0) return { times: [...shape.times], values };
  return { times: [...shape.times, end], values: [...values, 0] };
}

/** The function through corners whose first and last values are 0. */
export function throughCorners(times: number[], values: number[]): PiecewiseLinear {
  const starts = times.slice(0, -1);
  return {
    times: starts,
    gradients: starts.map((time, at) => (values[at + 1] - values[at]) / (times[at + 1] - time)),
  };
}

/** `gradient 2 from 1, gradient 0 from 3`: all segments as text, or only the first `segments`. */
export function describeFunction({ times, gradients }: PiecewiseLinear, segments?: number): string {
  const parts = times
    .slice(0, segments)
    .map((time, at) => `gradient ${gradients[at]} from ${time}`);
  return parts.join(", ");
}
