import { ReckonError } from "../../../../base/errors";
import type { Trainer } from "./trainer";

/** BP-MLL (Zhang and Zhou 2006): learns to rank a row's labels above the others. */
export const bpmll: Trainer = {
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
        hint: "Name the labels (--labels), or choose another algorithm.",
      });
    }
    if (decay <= 0 || decay > 1) {
      throw new ReckonError(`The decay of bpmll must be above 0 and at most 1, but is ${decay}.`);
    }
  },
};
