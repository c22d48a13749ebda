import { ReckonError } from "../../../../base/errors";
import { type Trainer, wholeWithin } from "./trainer";

/** Classic back-propagation with momentum: logistic units and squared error, row by row. */
export const backprop: Trainer = {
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
