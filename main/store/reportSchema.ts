import * as z from "zod";

/** JSON has null for a number that is not finite. */
const figure = z.number().nullable();
const words = z.array(z.string());

const detection = { precision: figure, recall: figure, f1: z.number(), support: z.number() };
const errors = { rmse: figure, mae: figure, r2: figure };

const metrics = z.union([
  z.looseObject({
    accuracy: figure,
    confusion: z.array(z.array(z.number())),
    classes: z.array(z.looseObject({ class: z.union([z.string(), z.number()]), ...detection })),
  }),
  z.looseObject({ ...errors, targets: z.array(z.looseObject({ target: z.string(), ...errors })) }),
  z.looseObject({
    microF1: figure,
    labels: z.array(z.looseObject({ label: z.string(), auc: figure, ...detection })),
  }),
]);

/** The report of a stored run of training, as far as views rely on its shape. */
export const reportSchema = z.looseObject({
  targets: words,
  inputs: words,
  ignored: z.array(z.looseObject({})),
  shape: z.array(z.number()),
  recipe: z.looseObject({ hidden: z.array(z.number()), rate: z.number() }),
  trainingRows: z.number(),
  epochs: z.number(),
  bestEpoch: z.number(),
  history: z.array(z.looseObject({ epoch: z.number(), trainingLoss: figure, rate: figure })),
  judgedOn: z.enum(["holdout", "folds", "test", "none"]),
  metrics: metrics.nullable(),
  baseline: metrics.nullable(),
  warnings: words,
});
