// What an input was like in training. Exports embed this file.
import { clamp } from "../../base";
import type { ModelInput, NumberInput } from "../model/model";

const SLICES = 32;

export const middles = (): number[] =>
  Array.from({ length: SLICES }, (_, at) => (at + 0.5) / SLICES);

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
