// Units: a standard score for each number, and a 0 or 1 for each category.
import { clamp } from "../../base";
import type { ModelInput } from "./model";

/** Keeps an absurd value from overflowing float32 on its way through the layers. */
export const LARGEST_UNIT = 1e20;

type Units = Float32Array | Float64Array | number[];

/** How many units come from `input`. */
export function unitCount(input: ModelInput): number {
  return (input.type === "category" ? input.categories.length : 1) + Number(input.flagged);
}

export function totalUnits(inputs: readonly ModelInput[]): number {
  return inputs.reduce((sum, input) => sum + unitCount(input), 0);
}

export interface UnitRange {
  name: string;
  low: number;
  high: number;
}

/** Each unit, with the range that it had in training. */
export function plainUnits(inputs: readonly ModelInput[]): UnitRange[] {
  return inputs.flatMap((input) => {
    const { name } = input;
    const units =
      input.type === "category"
        ? input.categories.map((category) => ({ name: `${name} = ${category}`, low: 0, high: 1 }))
        : [
            {
              name,
              low: Math.fround((input.min - input.center) / input.scale),
              high: Math.fround((input.max - input.center) / input.scale),
            },
          ];
    return input.flagged ? [...units, { name: `${name} is missing`, low: 0, high: 1 }] : units;
  });
}

/** Writes the units of one input's value from `offset` on, over zeros. */
export function writeInput(input: ModelInput, value: number, units: Units, offset: number): void {
  const isGap = Number.isNaN(value);
  if (input.type !== "category") {
    const unit = ((isGap ? input.median : value) - input.center) / input.scale;
    units[offset] = clamp(unit, -LARGEST_UNIT, LARGEST_UNIT);
  } else if (isGap) input.shares.forEach((share, at) => (units[offset + at] = share));
  else units[offset + value] = 1;
  if (isGap && input.flagged) units[offset + unitCount(input) - 1] = 1;
}

/** Fills `units` from one row's values. */
export function writeUnits<Into extends Units>(
  inputs: readonly ModelInput[],
  values: ArrayLike<number>,
  units: Into,
): Into {
  units.fill(0);
  for (let index = 0, offset = 0; index < inputs.length; offset += unitCount(inputs[index++])) {
    writeInput(inputs[index], values[index], units, offset);
  }
  return units;
}
