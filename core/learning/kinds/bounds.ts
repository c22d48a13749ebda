// Bounds on a body's outputs while one number moves, from which the solver proves things.
import { rangeAlong, type WeightedPiece } from "../../formula";
import type { Model } from "../model/model";
import type { Bounder, ModelKind } from "./kind";

/** A kind's `sums` are its outputs. Otherwise they pass through a curve first. */
export const takesSums = ({ output }: Model): boolean =>
  output.task === "classification" ? output.normalise === "softmax" : output.task === "regression";

/** The kind's own bounds, or else those that follow from its sums. */
export function boundsBy(kind: ModelKind, model: Model): Bounder | undefined {
  const own = kind.bounds?.(model);
  if (own) return own;
  const sums = takesSums(model) ? kind.sums?.(model) : undefined;
  return sums && boundsOfSums(sums);
}

export function boundsOfSums(sums: WeightedPiece[][]): Bounder {
  return (values, input) => {
    const ranges = sums.map((pieces) => rangeAlong(pieces, values, input));
    return (low, high) => ranges.map((range) => range(low, high));
  };
}

/** Of a weighted sum of bodies. */
export function blendedBounds(weights: number[], parts: Bounder[]): Bounder {
  return (values, input) => {
    const lines = parts.map((part) => part(values, input));
    return (low, high) => {
      const all = lines.map((line) => line(low, high));
      return all[0].map((_, output) => {
        let [least, most] = [0, 0];
        all.forEach((ranges, at) => {
          const ends = ranges[output].map((end) => weights[at] * end);
          const rounding = 1e-12 * Math.max(...ends.map(Math.abs));
          least += Math.min(...ends) - rounding;
          most += Math.max(...ends) + rounding;
        });
        return [least, most];
      });
    };
  };
}
