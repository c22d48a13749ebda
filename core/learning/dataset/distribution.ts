// What an input was like in training. Exports embed this file.
import { clamp } from "../../base";
import type { ModelInput, NumberInput } from "../model/model";

const SLICES = 32;
const SAMPLE = 2048;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const middles = (): number[] => Array.from({ length: SLICES }, (_, at) => (at + 0.5) / SLICES);

/** One of `size` places among `length`. An even step could keep time with the hours of a day. */
function placeOf(at: number, size: number, length: number): number {
  return Math.floor(((at + ((at * GOLDEN) % 1)) * length) / size);
}

/** `quantiles` for the values at `rows`, of which `present` are not missing. Many are sampled. */
export function fitQuantiles(values: Float64Array, rows: Int32Array, present: number): number[] {
  const size = Math.min(rows.length, Math.ceil((SAMPLE * rows.length) / (present || 1)));
  const sample = new Float64Array(size);
  let count = 0;
  for (let at = 0; at < size; at++) {
    const value = values[rows[placeOf(at, size, rows.length)]];
    if (!Number.isNaN(value)) sample[count++] = value;
  }
  const sorted = sample.subarray(0, count).sort();
  return middles().map((share) => sorted[Math.floor(share * count)] || 0);
}

/** `persistence` for the values at `rows`: how much nearer neighbours are than distant rows. */
export function fitPersistence(
  values: ArrayLike<number>,
  rows: Int32Array,
  isCategory: boolean,
): number {
  const size = Math.min(rows.length - 1, SAMPLE / 2);
  const apart = (a: number, b: number): number => (isCategory ? +(a !== b) : (a - b) ** 2 || 0);
  let [near, far] = [0, 0];
  for (let at = 0; at < size; at++) {
    const place = placeOf(at, size, rows.length - 1);
    const value = values[rows[place]];
    const other = values[rows[Math.floor(((at * Math.SQRT2) % 1) * rows.length)]];
    near += apart(value, values[rows[place + 1]]);
    far += apart(value, other);
  }
  return Number(clamp(1 - near / far || 0, 0, 1).toFixed(4));
}

/** An input's quantiles. A model that has none is taken to have had a bell within its range. */
export function quantilesOf({ distribution, center, scale, min, max }: NumberInput): number[] {
  if (distribution) return distribution.quantiles;
  const width = Math.min(scale, max / 3 - min / 3) * (Math.sqrt(3) / Math.PI);
  return middles().map((share) => clamp(center + width * Math.log(share / (1 - share)), min, max));
}

/** An input's mean over the training rows that had it. */
export function meanOf({ distribution, center }: NumberInput): number {
  return distribution?.mean ?? center;
}

/** The share of the training rows that lacked an input. */
export function missingShareOf({ distribution }: ModelInput): number {
  return distribution?.missing ?? 0;
}

/** `count` values that are spread as an input's were in training, in order, with the gaps last. */
export function spreadLike(input: ModelInput, count: number): Float64Array {
  const present = Math.round(count * (1 - missingShareOf(input)));
  const values = new Float64Array(count).fill(NaN);
  if (input.type !== "category") {
    const quantiles = quantilesOf(input);
    for (let at = 0; at < present; at++) {
      values[at] = quantiles[Math.floor(((at + 0.5) / present) * quantiles.length)];
    }
    return values;
  }
  let [at, reached] = [0, 0];
  input.shares.forEach((share, position) => {
    reached += share;
    for (; at < present && (at + 0.5) / present < reached; at++) values[at] = position;
  });
  return values;
}
