import * as z from "zod";
import { checkChoice } from "../../base/choices";
import { ReckonError } from "../../base/errors";
import type { Activation } from "../model/model";
import { type Algorithm, ALGORITHMS } from "../kinds/network/trainers/catalog";

/** What a user may choose. Everything has a default, given a target. */
export interface TrainingSettings {
  /** The columns to predict. The default is those whose role is output. */
  targets?: string[];
  /** Yes-or-no columns to predict, of which any number may hold in a row. */
  labels?: string[];
  /** Columns that are no inputs. */
  ignore?: string[];
  /** Columns to keep although they would be ignored, as dates and identifiers are. */
  use?: string[];
  /** By default it follows from the target's values. */
  task?: "classification" | "regression";
  /** Weights classes inversely to their size. */
  balance?: boolean;
  /** The class that is predicted once its score reaches `cutoff`. */
  positive?: string;
  /** From 0 to 1. For labels, one threshold for all scores. */
  cutoff?: number;

  /** `ordered` holds out the last rows, as a time series needs. The default is `random`. */
  split?: "random" | "ordered";
  /** The share of rows held out for the report: 0.2, unless there are folds or a test table. */
  holdout?: number;
  /** Reports by cross-validation. The model itself is then trained on all rows. */
  folds?: number;
  /** The same seed gives the same model. The default is 1. */
  seed?: number;

  /** The default is `bpmll` for labels, and otherwise `adam`. */
  algorithm?: Algorithm;
  /** The units of each hidden layer. */
  hidden?: number[];
  /** Of the hidden units. */
  activation?: Exclude<Activation, "linear">;
  /** The most passes over the rows. */
  epochs?: number;
  /** The learning rate. */
  rate?: number;
  /** From 0 to below 1. For adam, β₁. */
  momentum?: number;
  /** For adam, the L2 penalty of a batch; otherwise the share of each weight lost at each step. */
  decay?: number;
  /** For adam: the rows of each step. */
  batch?: number;
  /** Epochs without a better validation loss before stopping. 0 never stops early. */
  patience?: number;
  /** For backprop: an output this close to its target adds no error. Below 0.5. */
  tolerance?: number;
}

const names = z.array(z.string());

function wholeFrom(least: number): z.ZodInt {
  const wanted = `Give a whole number, ${least} or more`;
  return z.int(wanted).min(least, wanted);
}

function below(limit: number): z.ZodNumber {
  const wanted = `Give a number from 0 to below ${limit}`;
  return z.number(wanted).min(0, wanted).lt(limit, wanted);
}

export const trainingSettingsSchema = z
  .strictObject({
    targets: names,
    labels: names,
    ignore: names,
    use: names,
    task: z.enum(["classification", "regression"]),
    balance: z.boolean(),
    positive: z.string(),
    cutoff: z.number().min(0).max(1),

    split: z.enum(["random", "ordered"]),
    holdout: z.number().min(0, "It cannot be negative").lt(1, "Some rows must be left to train on"),
    folds: wholeFrom(2),
    seed: z.int("Give a whole number"),

    algorithm: z.enum(ALGORITHMS),
    hidden: z.array(wholeFrom(1)).max(64),
    activation: z.enum(["relu", "tanh", "logistic"]),
    epochs: wholeFrom(1),
    rate: z.number().positive("Give a number above 0"),
    momentum: below(1),
    decay: z.number().min(0, "Give a number, 0 or more"),
    batch: wholeFrom(1),
    patience: wholeFrom(0),
    tolerance: below(0.5),
  } satisfies { [Name in keyof TrainingSettings]-?: z.ZodType<TrainingSettings[Name]> })
  .partial();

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
  if (issue?.code === "unrecognized_keys")
    checkChoice(issue.keys[0], Object.keys(trainingSettingsSchema.shape), "setting");
  if (issue) {
    throw new ReckonError(`The setting "${issue.path.join(".")}" is wrong (${issue.message}).`);
  }
  if (settings.targets?.length && settings.labels?.length) {
    throw new ReckonError("Both targets and labels are given.", { hint: "Choose one of the two." });
  }
}
