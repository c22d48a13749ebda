import { clamp, ReckonError } from "../../../base";
import type { Scaling } from "../../dataset/fitInputs";
import type { Model, Task } from "../../model/model";
import { LEAST_VALIDATED_ROWS } from "../../training/validation";
import type { Shape } from "../kind";
import type { Loss } from "./kernels/kernels";
import type { Activation } from "./layers";
import type { NetworkSettings } from "./settings";

/** What is left out is 0. */
type Defaults = Omit<NetworkSettings, "tolerance" | "embedding" | "dropout"> &
  Partial<NetworkSettings>;

/** All that tells one way of training from another. */
export interface Trainer {
  /** The kernel that changes the weights: Adam after each batch, or momentum after each row. */
  update: "adam" | "online";
  /** What is judged and kept: the last weights, or their running average, which is steadier. */
  keeps: "weights" | "averages";
  inputScaling: Scaling;
  /** Takes the setting `tolerance`, and reports its RMS error. Needs the squared loss. */
  hasTolerance: boolean;
  /** Fits the threshold of labels to the training rows, once the weights are final. */
  fitsThreshold: boolean;
  /** The last layer for a task. Targets are scaled to the range of its activation. */
  output(task: Task): { activation: Exclude<Activation, "relu">; loss: Loss };
  /** A layer's first weights are uniform within ± this. */
  weightLimit(inputs: number, units: number): number;
  defaults(shape: Shape, settings: Partial<NetworkSettings>): Defaults;
  /** Throws a `ReckonError` for a task or a setting that it cannot work with. */
  check?(recipe: Pick<NetworkSettings, "decay">, shape: Pick<Shape, "task" | "outputs">): void;
}

/** `value` rounded up, and kept from `low` to `high`. */
function wholeWithin(value: number, low: number, high: number): number {
  return clamp(Math.ceil(value), low, high);
}

const OUTPUTS = {
  classification: { activation: "linear", loss: "softmax" },
  regression: { activation: "linear", loss: "squared" },
  multilabel: { activation: "logistic", loss: "binary" },
} as const;

/** A table of more columns, such as pixels, keeps plain units: an embedding would multiply the work. */
const MOST_EMBEDDED_COLUMNS = 100;
/** Up to this many, a small one pays by fading useless columns, unless the layers were asked for. */
const MOST_SIFTED_COLUMNS = 300;

function usualEmbedding(
  { task, inputs, columns }: Shape,
  { hidden }: Partial<NetworkSettings>,
): number {
  const count = columns?.length ?? inputs;
  if (task !== "multilabel" && hidden?.length !== 0) {
    if (count <= MOST_EMBEDDED_COLUMNS) return count > 20 ? 4 : 8;
    if (count <= MOST_SIFTED_COLUMNS && !hidden) return 2;
  }
  const hasManyCategories = inputs > 4 * count + 500;
  return hasManyCategories ? 2 : 0;
}

function adamDefaults(shape: Shape, asked: Partial<NetworkSettings>): Defaults {
  const { task, rows, outputs } = shape;
  const isLabels = task === "multilabel";
  const {
    batch = rows > 200_000 ? 256 : rows > 20_000 ? 128 : rows > 2500 && !isLabels ? 64 : 32,
    embedding = usualEmbedding(shape, asked),
  } = asked;
  // The fewer the rows, the more a network must be held back. Below a batch, the batch shrinks too.
  const decay = Number((rows < 32 ? rows / 100 : 2 / Math.sqrt(rows)).toPrecision(1));
  const common = {
    activation: "relu",
    embedding,
    momentum: 0.9,
    batch: Math.min(batch, rows),
  } as const;
  // Learning takes steps, not epochs, so a small table gets more epochs and more patience.
  if (isLabels) {
    const steps = Math.ceil(rows / batch);
    return {
      ...common,
      hidden: [100],
      epochs: wholeWithin(3000 / steps, 200, 1000),
      rate: rows > 5000 ? 0.003 : 0.005,
      decay,
      patience: wholeWithin(300 / steps, 10, 100),
    };
  }
  const epochs = wholeWithin(Math.min(1200 / rows ** 0.3, 5_000_000 / rows), 8, 1000);
  // An embedding has its own restraint, but that relies on validation.
  const isRestrained = embedding > 0 && asked.patience !== 0 && rows >= LEAST_VALIDATED_ROWS;
  return {
    ...common,
    hidden: [rows >= 30_000 || outputs > 16 ? 128 : 64, outputs > 64 ? 128 : 64],
    epochs,
    rate: embedding > 0 ? 0.005 : 0.003,
    decay: isRestrained ? 0 : decay,
    dropout: 0.3,
    patience: wholeWithin(0.15 * epochs, 5, 100),
  };
}

/** Mini-batches with weight decay, for any task. */
const adam: Trainer = {
  update: "adam",
  keeps: "averages",
  inputScaling: "standard",
  hasTolerance: false,
  fitsThreshold: false,
  output: (task) => OUTPUTS[task],
  weightLimit: (inputs, units) => Math.sqrt(6 / (inputs + units)), // Glorot's range
  defaults: adamDefaults,
};

/** Classic back-propagation with momentum: logistic units and squared error, row by row. */
const backprop: Trainer = {
  update: "online",
  keeps: "weights",
  inputScaling: "standard",
  hasTolerance: true,
  fitsThreshold: false,
  output: () => ({ activation: "logistic", loss: "squared" }),
  weightLimit: () => 0.5,
  defaults: ({ rows, inputs, outputs }) => ({
    hidden: [wholeWithin((inputs + outputs) / 2, 8, 64)],
    activation: "logistic",
    epochs: wholeWithin(300_000 / rows, 200, 5000),
    rate: 0.2,
    momentum: 0.7,
    decay: 0,
    batch: 1,
    patience: wholeWithin(30_000 / rows, 10, 1000),
  }),
  check({ decay }) {
    if (decay > 1)
      throw new ReckonError(`The decay of backprop must be at most 1, but is ${decay}.`);
  },
};

/** BP-MLL (Zhang and Zhou 2006): learns to rank a row's labels above the others. */
const bpmll: Trainer = {
  update: "online",
  keeps: "averages",
  inputScaling: "range", // standard scores would saturate tanh units, whose first weights are large
  hasTolerance: false,
  fitsThreshold: true,
  output: () => ({ activation: "tanh", loss: "pairwise" }),
  weightLimit: () => 0.5,
  defaults: ({ rows, inputs }) => ({
    hidden: [Math.max(8, Math.round(inputs / 5))],
    activation: "tanh",
    epochs: 100,
    rate: 0.05,
    momentum: 0,
    decay: 0.2 / rows,
    batch: 1,
    patience: 0,
  }),
  check({ decay }, { task, outputs }) {
    if (task !== "multilabel" || outputs < 2) {
      throw new ReckonError("bpmll ranks labels, so it needs two labels or more.", {
        remedies: [
          { text: "Name the labels.", options: { labels: null } },
          { text: "Train with adam instead.", options: { algorithm: "adam" } },
        ],
      });
    }
    if (decay <= 0 || decay > 1) {
      throw new ReckonError(`The decay of bpmll must be above 0 and at most 1, but is ${decay}.`);
    }
  },
};

export const TRAINERS: Record<string, Trainer> = { adam, backprop, bpmll };

export function lossOf({ algorithm, output }: Pick<Model, "algorithm" | "output">): Loss {
  return TRAINERS[algorithm].output(output.task).loss;
}
