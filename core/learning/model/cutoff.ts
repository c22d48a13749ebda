import { ReckonError, suggestName } from "../../base";
import { kindOf } from "../kinds/kinds";
import type { ClassOutput, ClassValue, Model, ModelOutput } from "./model";

/** What it costs to predict one class for a row of another. As text, `ACTUAL:PREDICTED=N`. */
export type Cost = { actual: ClassValue; predicted: ClassValue; cost: number } | string;

export interface CutoffChoice {
  /** Of two classes, the default is the one that was positive before, or else the later. */
  positive?: string;
  cutoff?: number;
  costs?: Cost[];
}

/** The output with a positive class and its cut-off, for labels with one cut-off for all, or with costs. */
export function withCutoff(output: ModelOutput, choice: CutoffChoice): ModelOutput {
  const { positive, cutoff, costs } = choice;
  if (costs?.length) return withCosts(output, costs, cutoff);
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
  if (positive !== undefined && index < 0) throw noSuchClass(output, positive);
  const chosen = { index, cutoff: cutoff ?? output.positive?.cutoff ?? 0.5 };
  return { ...output, positive: chosen, costs: undefined };
}

function noSuchClass({ target, classes }: ClassOutput, name: string): ReckonError {
  return new ReckonError(`"${target}" has no class "${name}".`, {
    hint: suggestName(name, classes.map(String)),
  });
}

function withCosts(output: ModelOutput, costs: readonly Cost[], cutoff?: number): ModelOutput {
  if (output.task !== "classification")
    throw new ReckonError(`Costs need a target of classes, but the task is ${output.task}.`);
  if (cutoff !== undefined) {
    throw new ReckonError("Both costs and a cut-off are given.", {
      hint: "Each sets the decision: choose one of the two.",
    });
  }
  const names = output.classes.map(String);
  const indexOf = (name: ClassValue): number => {
    if (!names.includes(String(name))) throw noSuchClass(output, String(name));
    return names.indexOf(String(name));
  };
  const pairs = new Set<string>();
  const entries = costs.map((given): [number, number, number] => {
    const { actual, predicted, cost } = typeof given === "string" ? readCost(given, names) : given;
    const pair = [indexOf(actual), indexOf(predicted)] as const;
    if (pairs.has(String(pair)))
      throw new ReckonError(`Predicting "${predicted}" for "${actual}" is given two costs.`);
    pairs.add(String(pair));
    return [...pair, cost];
  });
  return { ...output, positive: undefined, costs: entries };
}

/** The names of classes may hold `:` and `=`, so only they can tell where one ends. */
export function readCost(
  text: string,
  names: readonly string[],
  answers = names,
  form = "ACTUAL:PREDICTED=N",
): Exclude<Cost, string> {
  const [, pair = "", amount = ""] = /^(.*)=\s*([^=\s]+)\s*$/s.exec(text) ?? [];
  const cost = Number(amount);
  const readings = [...pair.matchAll(/:/g)].map(({ index }) => ({
    actual: pair.slice(0, index),
    predicted: pair.slice(index + 1),
    cost,
  }));
  if (readings.length === 0 || !Number.isFinite(cost)) {
    throw new ReckonError(`The cost "${text}" cannot be read.`, {
      hint: `Write it as ${form}, such as ${names[0]}:${answers[1] ?? answers[0]}=5.`,
    });
  }
  const known = readings.filter(({ actual }) => names.includes(actual));
  const fitting = known.filter(({ predicted }) => answers.includes(predicted));
  if (fitting.length > 1)
    throw new ReckonError(`The cost "${text}" fits more than one pair of classes.`);
  return fitting[0] ?? known[0] ?? readings[0];
}

/** The output as training makes it. A threshold that was learnt cannot be restored. */
export function withoutCutoff({
  output,
  algorithm,
}: Pick<Model, "output" | "algorithm">): ModelOutput {
  if (output.task === "classification") return { ...output, positive: undefined, costs: undefined };
  if (output.task !== "multilabel") return output;
  if (!learnsThreshold(algorithm)) return withCutoff(output, { cutoff: 0.5 });
  throw new ReckonError(`The cut-off has replaced the threshold that ${algorithm} learnt.`, {
    hint: "Go back to a version of the model from before the cut-off, or train again without it.",
  });
}

export function learnsThreshold(algorithm: string): boolean {
  return kindOf(algorithm).learnsThreshold?.(algorithm) ?? false;
}
