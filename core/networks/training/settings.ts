import * as z from "zod";
import { ReckonError } from "../../base/errors";
import type { Activation, Algorithm } from "../model/model";

const names = z.array(z.string());

function wholeFrom(least: number): z.ZodInt {
  const wanted = `Give a whole number, ${least} or more`;
  return z.int(wanted).min(least, wanted);
}

function below(limit: number): z.ZodNumber {
  const wanted = `Give a number from 0 to below ${limit}`;
  return z.number(wanted).min(0, wanted).lt(limit, wanted);
}

/** What a user may choose. Everything has a default, given a target. */
export const trainingSettingsSchema = z
  .strictObject({
    /** The columns to predict. The default is those whose role is output. */
    targets: names,
    /** Yes-or-no columns, of which any number may hold in a row. */
    labels: names,
    ignore: names,
    /** Columns to keep although they would be ignored. */
    use: names,
    task: z.enum(["classification", "regression"]),
    balance: z.boolean(),
    positive: z.string(),
    cutoff: z.number().min(0).max(1),

    split: z.enum(["random", "ordered"]),
    /** The share of rows to hold out for the report, unless there are folds or a test table. */
    holdout: z.number().min(0, "It cannot be negative").lt(1, "Some rows must be left to train on"),
    folds: wholeFrom(2),
    seed: z.int("Give a whole number"),

    algorithm: z.enum(["adam", "backprop", "bpmll"]),
    /** The units of each hidden layer. */
    hidden: z.array(wholeFrom(1)).max(64),
    activation: z.enum(["relu", "tanh", "logistic"]),
    /** The most epochs. */
    epochs: wholeFrom(1),
    rate: z.number().positive("Give a number above 0"),
    /** For adam, β₁. */
    momentum: below(1),
    /** For adam, the L2 penalty of a batch; otherwise the share of each weight lost at each step. */
    decay: z.number().min(0, "Give a number, 0 or more"),
    batch: wholeFrom(1),
    /** Epochs without a better validation loss before stopping. 0 never stops early. */
    patience: wholeFrom(0),
    /** For backprop: an output this close to its target adds no error. */
    tolerance: below(0.5),
  })
  .partial();

export type TrainingSettings = z.infer<typeof trainingSettingsSchema>;

/** How to train one network, with every default decided. */
export interface Recipe {
  algorithm: Algorithm;
  hidden: number[];
  activation: Exclude<Activation, "linear">;
  epochs: number;
  rate: number;
  momentum: number;
  decay: number;
  batch: number;
  patience: number;
  tolerance: number;
  balance: boolean;
  split: "random" | "ordered";
  seed: number;
}

export function checkSettings(settings: TrainingSettings): void {
  const [issue] = trainingSettingsSchema.safeParse(settings).error?.issues ?? [];
  if (issue) {
    throw new ReckonError(`The setting "${issue.path.join(".")}" is wrong (${issue.message}).`);
  }
  if (settings.targets?.length && settings.labels?.length) {
    throw new ReckonError("Both targets and labels are given.", { hint: "Choose one of the two." });
  }
}
