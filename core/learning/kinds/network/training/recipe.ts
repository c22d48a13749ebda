import { ReckonError } from "../../../../base/errors";
import { sum } from "../../../../base/numbers";
import { countOf } from "../../../../base/words";
import type { Task } from "../../../model/model";
import { type Algorithm, ALGORITHMS } from "../trainers/catalog";
import type { Shape } from "../trainers/trainer";
import { TRAINERS } from "../trainers/trainers";
import type { Recipe, TrainingSettings } from "../../../training/settings";

/** A model of more weights would not fit in a file that can be read back. */
const MOST_WEIGHTS = 16_000_000;
const MOST_BATCH_VALUES = 100_000_000;

export function chooseAlgorithm(task: Task, { algorithm }: TrainingSettings): Algorithm {
  return algorithm ?? (task === "multilabel" ? "bpmll" : "adam");
}

export function chooseRecipe(shape: Shape, settings: TrainingSettings): Recipe {
  const algorithm = chooseAlgorithm(shape.task, settings);
  const trainer = TRAINERS[algorithm];
  const usual = trainer.defaults(shape, settings);
  const recipe: Recipe = {
    algorithm,
    hidden: settings.hidden ?? usual.hidden,
    activation: settings.activation ?? usual.activation,
    epochs: settings.epochs ?? usual.epochs,
    rate: settings.rate ?? usual.rate,
    momentum: settings.momentum ?? usual.momentum,
    decay: settings.decay ?? usual.decay,
    batch: usual.batch,
    patience: settings.patience ?? usual.patience,
    tolerance: trainer.hasTolerance ? (settings.tolerance ?? 0) : 0,
    balance: settings.balance ?? false,
    split: settings.split ?? "random",
    seed: settings.seed ?? 1,
  };
  trainer.check?.(recipe, shape);
  checkSize(recipe, shape);
  return recipe;
}

/** A warning for each setting that the algorithm or the task has no use for. */
export function unusedSettings(recipe: Recipe, task: Task, settings: TrainingSettings): string[] {
  const { algorithm } = recipe;
  const tolerant = ALGORITHMS.filter((name) => TRAINERS[name].hasTolerance);
  return [
    TRAINERS[algorithm].update === "online" &&
      (settings.batch ?? 1) > 1 &&
      `The batch size has no effect: ${algorithm} learns from one row at a time.`,
    !tolerant.includes(algorithm) &&
      settings.tolerance &&
      `The tolerance applies only to ${tolerant.join(" and ")}.`,
    task !== "classification" && settings.balance && "Balancing applies only to classification.",
  ].filter((warning) => typeof warning === "string");
}

function checkSize({ hidden, batch }: Recipe, { inputs, outputs }: Shape): void {
  const widths = [inputs, ...hidden, outputs];
  const weights = sum(widths.slice(1).map((units, at) => units * (widths[at] + 1)));
  if (weights > MOST_WEIGHTS) {
    const size = `${countOf(weights, "weight")} (${widths.join("-")})`;
    throw new ReckonError(`A network of ${size} is too large for memory.`, {
      hint: `The limit is ${countOf(MOST_WEIGHTS, "weight")}. Use fewer hidden units or fewer inputs.`,
    });
  }
  if (batch * sum(widths) > MOST_BATCH_VALUES) {
    throw new ReckonError(`A batch of ${countOf(batch, "row")} is too large for memory.`, {
      hint: "Use a smaller batch.",
    });
  }
}
