import { ReckonError } from "../../base/errors";
import { clamp, sum } from "../../base/numbers";
import { countOf } from "../../base/words";
import type { Algorithm, Task } from "../model/model";
import type { Recipe, TrainingSettings } from "./settings";

/** A model of more weights would not fit in a file that can be read back. */
const MOST_WEIGHTS = 16_000_000;
const MOST_BATCH_VALUES = 100_000_000;

/** What the defaults depend on. */
export interface Shape {
  task: Task;
  rows: number;
  inputs: number;
  outputs: number;
}

type Defaults = Omit<Recipe, "algorithm" | "tolerance" | "balance" | "split" | "seed">;

const within = (value: number, low: number, high: number): number =>
  clamp(Math.ceil(value), low, high);

// Learning takes steps, not epochs, so a small table gets more epochs and more patience.
const DEFAULTS: Record<Algorithm, (shape: Shape, settings: TrainingSettings) => Defaults> = {
  adam({ rows }, { batch = rows > 200_000 ? 256 : rows > 20_000 ? 128 : 32 }) {
    const steps = Math.ceil(rows / batch);
    return {
      hidden: [100],
      activation: "relu",
      epochs: within(3000 / steps, 200, 1000),
      rate: rows > 5000 ? 0.003 : 0.005,
      momentum: 0.9,
      // The fewer the rows, the more a network must be held back. Below a batch, the batch shrinks too.
      decay: Number((rows < 32 ? rows / 100 : 2 / Math.sqrt(rows)).toPrecision(1)),
      batch,
      patience: within(300 / steps, 10, 100),
    };
  },
  backprop: ({ rows, inputs, outputs }) => ({
    hidden: [within((inputs + outputs) / 2, 8, 64)],
    activation: "logistic",
    epochs: within(300_000 / rows, 200, 5000),
    rate: 0.2,
    momentum: 0.7,
    decay: 0,
    batch: 1,
    patience: within(30_000 / rows, 10, 1000),
  }),
  bpmll: ({ rows, inputs }) => ({
    hidden: [Math.max(8, Math.round(inputs / 5))],
    activation: "tanh",
    epochs: 100,
    rate: 0.05,
    momentum: 0,
    decay: 0.2 / rows,
    batch: 1,
    patience: 0,
  }),
};

export function chooseAlgorithm(task: Task, { algorithm }: TrainingSettings): Algorithm {
  return algorithm ?? (task === "multilabel" ? "bpmll" : "adam");
}

export function chooseRecipe(shape: Shape, settings: TrainingSettings): Recipe {
  const algorithm = chooseAlgorithm(shape.task, settings);
  const usual = DEFAULTS[algorithm](shape, settings);
  const recipe: Recipe = {
    algorithm,
    hidden: settings.hidden ?? usual.hidden,
    activation: settings.activation ?? usual.activation,
    epochs: settings.epochs ?? usual.epochs,
    rate: settings.rate ?? usual.rate,
    momentum: settings.momentum ?? usual.momentum,
    decay: settings.decay ?? usual.decay,
    batch: algorithm === "adam" ? Math.min(usual.batch, shape.rows) : 1,
    patience: settings.patience ?? usual.patience,
    tolerance: algorithm === "backprop" ? (settings.tolerance ?? 0) : 0,
    balance: settings.balance ?? false,
    split: settings.split ?? "random",
    seed: settings.seed ?? 1,
  };
  checkAlgorithm(recipe, shape);
  checkSize(recipe, shape);
  return recipe;
}

/** A warning for each setting that the algorithm or the task has no use for. */
export function unusedSettings(recipe: Recipe, task: Task, settings: TrainingSettings): string[] {
  const { algorithm } = recipe;
  return [
    algorithm !== "adam" &&
      (settings.batch ?? 1) > 1 &&
      `The batch size has no effect: ${algorithm} learns from one row at a time.`,
    algorithm !== "backprop" && settings.tolerance && "The tolerance applies only to backprop.",
    task !== "classification" && settings.balance && "Balancing applies only to classification.",
  ].filter((warning) => typeof warning === "string");
}

function checkAlgorithm({ algorithm, decay }: Recipe, { task, outputs }: Shape): void {
  if (algorithm === "bpmll" && (task !== "multilabel" || outputs < 2)) {
    throw new ReckonError("bpmll ranks labels, so it needs two labels or more.", {
      hint: "Name the labels (--labels), or choose another algorithm.",
    });
  }
  if (algorithm === "bpmll" ? decay <= 0 || decay > 1 : algorithm === "backprop" && decay > 1) {
    const range = algorithm === "bpmll" ? "above 0 and at most 1" : "at most 1";
    throw new ReckonError(`The decay of ${algorithm} must be ${range}, but is ${decay}.`);
  }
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
