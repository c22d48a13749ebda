import { type Trainer, wholeWithin } from "./trainer";

const OUTPUTS = {
  classification: { activation: "linear", loss: "softmax" },
  regression: { activation: "linear", loss: "squared" },
  multilabel: { activation: "logistic", loss: "binary" },
} as const;

/** Mini-batches with weight decay, for any task. */
export const adam: Trainer = {
  update: "adam",
  keeps: "averages",
  inputScaling: "standard",
  hasTolerance: false,
  fitsThreshold: false,
  output: (task) => OUTPUTS[task],
  weightLimit: (inputs, units) => Math.sqrt(6 / (inputs + units)), // Glorot's range
  defaults({ rows }, { batch = rows > 200_000 ? 256 : rows > 20_000 ? 128 : 32 }) {
    // Learning takes steps, not epochs, so a small table gets more epochs and more patience.
    const steps = Math.ceil(rows / batch);
    return {
      hidden: [100],
      activation: "relu",
      epochs: wholeWithin(3000 / steps, 200, 1000),
      rate: rows > 5000 ? 0.003 : 0.005,
      momentum: 0.9,
      // The fewer the rows, the more a network must be held back. Below a batch, the batch shrinks too.
      decay: Number((rows < 32 ? rows / 100 : 2 / Math.sqrt(rows)).toPrecision(1)),
      batch: Math.min(batch, rows),
      patience: wholeWithin(300 / steps, 10, 100),
    };
  },
};
