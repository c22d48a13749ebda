import type { Notice } from "../../base";
import { outputCount } from "../dataset/dataset";
import type { IgnoredColumn } from "../dataset/inputColumns";
import type { Details, Recipe } from "../kinds/kind";
import { kindOf, type KindSettings } from "../kinds/kinds";
import type { Task } from "../model/model";
import type { SplitReport } from "./arrangement";
import type { Plan } from "./plan";

/** What training would do, for a form to show before it starts. */
export interface TrainingPreview extends Details {
  task: Task;
  targets: string[];
  /** How many classes, targets or labels there are. */
  outputs: number;
  inputs: string[];
  ignored: IgnoredColumn[];
  /** The kind of model, such as `Network`, and its size in a few characters. */
  kind: string;
  structure: string;
  recipe: Recipe<KindSettings>;
  trainingRows: number;
  split: SplitReport;
  notices: Notice[];
}

export function previewOf(plan: Plan): TrainingPreview {
  const { goal } = plan.dataset;
  const { recipe, structure, details } = plan.decide(plan.training.length);
  return {
    task: goal.task,
    targets: goal.names,
    outputs: outputCount(goal),
    inputs: plan.inputs.map(({ name }) => name),
    ignored: plan.ignored,
    kind: kindOf(recipe.algorithm).title,
    structure,
    step: kindOf(recipe.algorithm).step,
    ...details,
    recipe,
    trainingRows: plan.training.length,
    split: plan.split,
    notices: plan.notices,
  };
}
