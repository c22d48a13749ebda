// From a row's values to the first layer's units. Exports embed this file.
import { clamp } from "../../../base";
import type { ModelInput } from "../../model/model";
import { totalUnits, writeUnits } from "../../model/units";

/** A clipped score lies within ± this. */
export const CLIP = 3;
/** Beyond this a score is as good as infinite, and its square cannot overflow. */
export const FARTHEST_SCORE = 1e6;

/** A number is scaled, and then clipped smoothly. */
export interface Curve {
  center: number;
  scale: number;
  /** Rising clipped scores, from −`CLIP` to `CLIP`. */
  knots: number[];
}

/** The learnt units of one input. */
export interface Lookup {
  /** Only for a number, whose units lie on the line between the rows of the two nearest knots. */
  curve?: Curve;
  /** A row for each knot or common category. The last is for gaps and all other categories. */
  rows: number[][];
}

export interface Embedding {
  /** The setting that it was made with. */
  size: number;
  /** One for each input. */
  lookups: Lookup[];
}

export function clippedScore({ center, scale }: Omit<Curve, "knots">, value: number): number {
  const score = clamp((value - center) / scale, -FARTHEST_SCORE, FARTHEST_SCORE);
  return score / Math.sqrt(1 + (score * score) / (CLIP * CLIP));
}

/** A value's row in the lookup, plus the share of the way to the next. */
export function placeOf(input: ModelInput, { curve, rows }: Lookup, value: number): number {
  const last = rows.length - 1;
  if (!curve || input.type === "category") return value < last ? value : last;
  const isGap = Number.isNaN(value);
  if (isGap && input.flagged) return last;
  const { knots } = curve;
  const score = clippedScore(curve, isGap ? input.median : value);
  let low = 0;
  for (let high = knots.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= score) low = middle;
    else high = middle;
  }
  return low + clamp((score - knots[low]) / (knots[low + 1] - knots[low]), 0, 1);
}

/** Gives the first layer's units for a row's values. They last until the next call. */
export function unitWriter(
  inputs: readonly ModelInput[],
  embedding?: Embedding,
): (values: ArrayLike<number>) => Float32Array {
  if (!embedding) {
    const units = new Float32Array(totalUnits(inputs));
    return (values) => writeUnits(inputs, values, units);
  }
  const { lookups } = embedding;
  const units = new Float32Array(lookups.reduce((total, { rows }) => total + rows[0].length, 0));
  return (values) => {
    for (let index = 0, unit = 0; index < lookups.length; index++) {
      const { rows } = lookups[index];
      const place = placeOf(inputs[index], lookups[index], values[index]);
      const share = place - Math.floor(place);
      const from = rows[Math.floor(place)];
      const to = rows[Math.ceil(place)];
      for (let at = 0; at < from.length; at++) {
        units[unit++] = from[at] + share * (to[at] - from[at]);
      }
    }
    return units;
  };
}
