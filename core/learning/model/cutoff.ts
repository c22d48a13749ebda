import { ReckonError, suggestName } from "../../base";
import { kindOf } from "../kinds/kinds";
import type { Model, ModelOutput } from "./model";

export interface CutoffChoice {
  /** Of two classes, the default is the one that was positive before, or else the later. */
  positive?: string;
  cutoff?: number;
}

/** The output with a positive class and its cut-off, or for labels with one cut-off for all. */
export function withCutoff(output: ModelOutput, { positive, cutoff }: CutoffChoice): ModelOutput {
  if (positive === undefined && cutoff === undefined) return output;
  if (cutoff !== undefined && !(cutoff >= 0 && cutoff <= 1)) {
    throw new ReckonError(`A cut-off must lie between 0 and 1, but is ${cutoff}.`);
  }
  if (output.task === "multilabel" && positive === undefined && cutoff !== undefined) {
    return { ...output, threshold: [...output.labels.map(() => 0), cutoff] };
  }
  if (output.task !== "classification") {
    const setting = positive === undefined ? "A cut-off" : "A positive class";
    throw new ReckonError(`${setting} needs a target of classes, but the task is ${output.task}.`);
  }
  const names = output.classes.map(String);
  if (positive === undefined && !output.positive && names.length > 2) {
    throw new ReckonError(`With ${names.length} classes, a cut-off needs a positive class.`, {
      remedies: [{ text: "Name it.", options: { positive: null } }],
    });
  }
  const index = positive === undefined ? (output.positive?.index ?? 1) : names.indexOf(positive);
  if (positive !== undefined && index < 0) {
    throw new ReckonError(`"${output.target}" has no class "${positive}".`, {
      hint: suggestName(positive, names),
    });
  }
  return { ...output, positive: { index, cutoff: cutoff ?? output.positive?.cutoff ?? 0.5 } };
}

/** The output as training makes it. A threshold that was learnt cannot be restored. */
export function withoutCutoff({
  output,
  algorithm,
}: Pick<Model, "output" | "algorithm">): ModelOutput {
  if (output.task === "classification") return { ...output, positive: undefined };
  if (output.task !== "multilabel") return output;
  if (!learnsThreshold(algorithm)) return withCutoff(output, { cutoff: 0.5 });
  throw new ReckonError(`The cut-off has replaced the threshold that ${algorithm} learnt.`, {
    hint: "Go back to a version of the model from before the cut-off, or train again without it.",
  });
}

export function learnsThreshold(algorithm: string): boolean {
  return kindOf(algorithm).learnsThreshold?.(algorithm) ?? false;
}
