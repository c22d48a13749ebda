import { needsHistory, rawColumnsOf } from "../data";
import type { Coefficient, CutoffChoice, Evaluation, Findings, Model } from "../learning";
import {
  columnOf,
  createPredictor,
  findingsOf,
  kindOf,
  learnsThreshold,
  redecided,
  scoreNames,
  settingFieldsOf,
  splitModel,
  withCutoff,
} from "../learning";
import { networkShape } from "./inspectNetwork";

/** What views show of a model, and what its kind can do. */
export interface ModelOutline extends Model {
  scoreNames: string[];
  /** The columns that a row needs, each with its median or commonest value and its decimal mark. */
  typical: [column: string, value: number | string, decimal: string][];
  /** The settings that it keeps when it goes on training; absent if it cannot. */
  fixedSettings?: string[];
  learnsThreshold: boolean;
  /** For a network: the units of every layer, from the inputs to the outputs. */
  shape?: number[];
  coefficients?: Coefficient[];
}

export function outlineModel(model: Model): ModelOutline {
  const { typical } = createPredictor(model);
  const columns = rawColumnsOf(model.inputs.map(columnOf), needsHistory);
  const fixed = settingFieldsOf(model.algorithm).filter(({ isFixed }) => isFixed);
  const canGoOn = "settingsOf" in kindOf(model.algorithm);
  return {
    ...splitModel(model).frame,
    scoreNames: scoreNames(model.output),
    typical: columns.map(({ name, preparation }) => [
      name,
      typical[name],
      preparation?.decimal ?? ".",
    ]),
    fixedSettings: canGoOn ? ["algorithm", ...fixed.map(({ name }) => name)] : undefined,
    learnsThreshold: learnsThreshold(model.algorithm),
    shape: networkShape(model),
    coefficients: kindOf(model.algorithm).coefficients?.(model),
  };
}

/** The model with another positive class or cut-off, or other costs. */
export function setCutoff(model: Model, choice: CutoffChoice): Model {
  return { ...model, output: withCutoff(model.output, choice) };
}

/** A report as it would be under the model's present cut-off, without scoring any row again. */
export function reassess(
  { output }: Pick<Model, "output">,
  earlier: Evaluation,
): Findings & { evaluation: Evaluation } {
  const evaluation = redecided(earlier, output);
  return { ...findingsOf(evaluation), evaluation };
}
