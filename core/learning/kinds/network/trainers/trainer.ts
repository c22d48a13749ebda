import { clamp } from "../../../../base/numbers";
import type { Loss } from "../kernels/kernels";
import type { Activation, Task } from "../../../model/model";
import type { Recipe, TrainingSettings } from "../../../training/settings";

/** What a trainer's defaults depend on. `inputs` and `outputs` count units. */
export interface Shape {
  task: Task;
  rows: number;
  inputs: number;
  outputs: number;
}

/** All that tells one way of training from another. */
export interface Trainer {
  /** The kernel that changes the weights: Adam after each batch, or momentum after each row. */
  update: "adam" | "online";
  /** What is judged and kept: the last weights, or their running average, which is steadier. */
  keeps: "weights" | "averages";
  /** Inputs are centred on their mean, and divided by their deviation or by half their range. */
  inputScaling: "standard" | "range";
  /** Takes the setting `tolerance`, and reports its RMS error. Needs the squared loss. */
  hasTolerance: boolean;
  /** Fits the threshold of labels to the training rows, once the weights are final. */
  fitsThreshold: boolean;
  /** The last layer for a task. Targets are scaled to the range of its activation. */
  output(task: Task): { activation: Exclude<Activation, "relu">; loss: Loss };
  /** A layer's first weights are uniform within ± this. */
  weightLimit(inputs: number, units: number): number;
  defaults(
    shape: Shape,
    settings: TrainingSettings,
  ): Omit<Recipe, "algorithm" | "tolerance" | "balance" | "split" | "seed">;
  /** Throws a `ReckonError` for a task or a setting that it cannot work with. */
  check?(recipe: Pick<Recipe, "decay">, shape: Pick<Shape, "task" | "outputs">): void;
}

/** `value` rounded up, and kept from `low` to `high`. */
export function wholeWithin(value: number, low: number, high: number): number {
  return clamp(Math.ceil(value), low, high);
}
