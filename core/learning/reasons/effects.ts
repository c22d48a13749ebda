import { ESTIMATE_SOURCE } from "../generated/estimateSource";
import type { ModelKind } from "../kinds/kind";
import type { Model } from "../model/model";
import { LEAST_SHARE } from "../predict/decode";
import type { Effects } from "../predict/predictor";
import { estimateEffects } from "./estimate";

/** Shares are the softmax of their parts' logarithms, so those are what effects are measured on. */
const givesShares = ({ output }: Model): boolean =>
  output.task === "classification" && output.normalise === "share";

/** A model's effects: exact if its kind has them. Making an estimator can take half a second. */
export function effectsBy(kind: ModelKind, model: Model): Effects {
  if (kind.effects) return kind.effects(model);
  const floor = givesShares(model) ? LEAST_SHARE : undefined;
  return estimateEffects(model.inputs, kind.forward(model), kind.cost(model), floor);
}

/**
 * `effectsBy` as an expression without imports, which may name the model's `inputs`. `forward` is
 * such an expression too.
 */
export function effectsSourceBy(kind: ModelKind, model: Model, forward: string): string {
  const floor = givesShares(model) ? LEAST_SHARE : undefined;
  return (
    kind.exports.effects?.(model, forward) ??
    `${ESTIMATE_SOURCE}(inputs, ${forward}, ${kind.cost(model)}, ${floor})`
  );
}
