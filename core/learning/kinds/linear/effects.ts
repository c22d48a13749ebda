// Exports embed this file.
import { clamp } from "../../../base";
import type { ModelInput } from "../../model/model";
import { LARGEST_UNIT } from "../../model/units";
import type { Effects } from "../../predict/predictor";

/** What one input adds to the outputs. It averages 0 over the training rows. */
export interface Term {
  /**
   * Each row has a number for each output. A category has a row of its own. A number has two: its
   * slope by standard score, and what it adds at its centre. The last row is for a gap.
   */
  rows: number[][];
  /** A number counts as no less than the first of these, and no more than the second. */
  limits?: [number, number];
}

export interface LinearBody {
  /** The outputs of an average row. */
  intercepts: number[];
  terms: Term[];
}

/** A number's standard score. */
export function scoreOf(
  { center, scale }: { center: number; scale: number },
  limits: Term["limits"],
  value: number,
): number {
  const kept = limits ? clamp(value, limits[0], limits[1]) : value;
  return clamp((kept - center) / scale, -LARGEST_UNIT, LARGEST_UNIT);
}

export const logistic = (sum: number): number => 1 / (1 + Math.exp(-sum));

/** Adds an input's term to `sums`, from `offset` on. */
export function addTerm(
  input: ModelInput,
  { rows, limits }: Term,
  value: number,
  sums: Float64Array,
  offset: number,
): void {
  const isGap = Number.isNaN(value);
  const isNumber = !isGap && input.type !== "category";
  const own = rows[isGap ? rows.length - 1 : isNumber ? 1 : value];
  const score = isNumber ? scoreOf(input, limits, value) : 0;
  for (let at = 0; at < own.length; at++) sums[offset + at] += own[at] + score * rows[0][at];
}

/** Outputs for labels are the logistic of the sums, whose change the terms share in proportion. */
export function createEffects(
  inputs: readonly ModelInput[],
  { intercepts, terms }: LinearBody,
  isLabels: boolean,
): Effects {
  const width = intercepts.length;
  const effects = new Float64Array(inputs.length * width);
  return (values) => {
    effects.fill(0);
    inputs.forEach((input, at) => addTerm(input, terms[at], values[at], effects, at * width));
    for (let label = 0; isLabels && label < width; label++) {
      let change = 0;
      for (let at = label; at < effects.length; at += width) change += effects[at];
      const usual = logistic(intercepts[label]);
      const slope =
        Math.abs(change) > 1e-8
          ? (logistic(intercepts[label] + change) - usual) / change
          : usual * (1 - usual);
      for (let at = label; at < effects.length; at += width) effects[at] *= slope;
    }
    return effects;
  };
}
