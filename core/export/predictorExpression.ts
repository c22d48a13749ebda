import { PREDICTOR_SOURCE } from "../learning/generated/predictorSource";
import { leanModel, type Model } from "../learning/model/model";

/** JavaScript, without imports, for an expression whose value is the model's `Predictor`. */
export function predictorExpression(model: Model): string {
  // Escaping "<" lets the module be pasted into a page's script element.
  const json = JSON.stringify(leanModel(model)).replaceAll("<", "\\u003c");
  return `${PREDICTOR_SOURCE}(${json})`;
}
