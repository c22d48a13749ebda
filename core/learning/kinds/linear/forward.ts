// Exports embed this file.
import type { ModelInput } from "../../model/model";
import type { Forward } from "../../predict/predictor";
import { addTerm, type LinearBody, logistic } from "./effects";

export function createForward(
  inputs: readonly ModelInput[],
  { intercepts, terms }: LinearBody,
  isLabels: boolean,
): Forward {
  const sums = new Float64Array(intercepts.length);
  return (values) => {
    sums.set(intercepts);
    for (let at = 0; at < inputs.length; at++) addTerm(inputs[at], terms[at], values[at], sums, 0);
    return isLabels ? sums.map(logistic) : sums;
  };
}
