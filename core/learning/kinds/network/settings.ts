import * as z from "zod";
import { clamp, countOf, notice, Random, ReckonError, sum } from "../../../base";
import type { KindPlan, Recipe, Setting, Shape } from "../kind";
import type { Activation } from "./layers";
import { TRAINERS } from "./trainers";
import { embeddedWeights, unitsFor } from "./training/newEmbedding";

export interface NetworkSettings {
  /** For adam: the learnt units of each column. With 0, a number is one unit and so is a category. */
  embedding: number;
  /** The units of each hidden layer. */
  hidden: number[];
  /** Of the hidden units. */
  activation: Exclude<Activation, "linear">;
  /** The most passes over the rows. */
  epochs: number;
  /** The learning rate. */
  rate: number;
  /** From 0 to below 1. For adam, β₁. */
  momentum: number;
  /** For adam, the L2 penalty of a batch; otherwise the share of each weight lost at each step. */
  decay: number;
  /** For adam: the rows of each step. */
  batch: number;
  /** For adam: the largest share of hidden neurons that are silenced for each row in training. */
  dropout: number;
  /** Epochs without a better validation loss before stopping. 0 never stops early. */
  patience: number;
  /** For backprop: an output this close to its target adds no error. Below 0.5. */
  tolerance: number;
}

/** A model of more weights would not fit in a file that can be read back. */
export const MOST_WEIGHTS = 16_000_000;
const MOST_BATCH_VALUES = 100_000_000;
const HIDDEN_ACTIVATIONS = ["relu", "tanh", "logistic"];
const MOST_EMBEDDED = 64;
const SEARCH_PATIENCE = 20;
const LARGEST_SEARCHED_LAYER = 512;

function wholeFrom(least: number): z.ZodInt {
  const wanted = `Give a whole number, ${least} or more`;
  return z.int(wanted).min(least, wanted);
}

function below(limit: number): z.ZodNumber {
  const wanted = `Give a number from 0 to below ${limit}`;
  return z.number(wanted).min(0, wanted).lt(limit, wanted);
}

export const NETWORK_SETTINGS: Record<keyof NetworkSettings, Setting> = {
  hidden: {
    label: "Hidden layers",
    hint: "Neurons in each, such as 64,32; 0 for none.",
    takes: "sizes",
    isFixed: true,
    schema: z.array(wholeFrom(1)).max(64),
  },
  activation: {
    label: "Activation",
    hint: "How a hidden neuron answers its input.",
    takes: HIDDEN_ACTIVATIONS,
    isFixed: true,
    schema: z.enum(HIDDEN_ACTIVATIONS),
  },
  embedding: {
    label: "Embedding",
    hint: "Learnt units for each column; 0 for plain ones.",
    takes: "whole",
    only: "adam",
    isFixed: true,
    schema: wholeFrom(0).max(MOST_EMBEDDED, `Give ${MOST_EMBEDDED} at most`),
  },
  epochs: {
    label: "Most epochs",
    hint: "The most passes over the rows.",
    takes: "whole",
    schema: wholeFrom(1),
  },
  patience: {
    label: "Patience",
    hint: "Epochs without gain before stopping; 0 never stops early.",
    takes: "whole",
    schema: wholeFrom(0),
  },
  rate: {
    label: "Learning rate",
    hint: "The size of each step.",
    takes: "number",
    schema: z.number().positive("Give a number above 0"),
  },
  momentum: {
    label: "Momentum",
    hint: "How much of a step carries into the next.",
    takes: "number",
    schema: below(1),
  },
  decay: {
    label: "Weight decay",
    hint: "More keeps the network simpler.",
    takes: "number",
    schema: z.number().min(0, "Give a number, 0 or more"),
  },
  dropout: {
    label: "Dropout",
    hint: "The largest share of neurons silenced while training.",
    takes: "number",
    only: "adam",
    schema: below(1),
  },
  batch: {
    label: "Batch",
    hint: "Rows for each step.",
    takes: "whole",
    only: "adam",
    schema: wholeFrom(1),
  },
  tolerance: {
    label: "Tolerance",
    hint: "An output this near its target is right.",
    takes: "number",
    only: "backprop",
    schema: below(0.5),
  },
};

export function planNetwork(
  algorithm: string,
  shape: Shape,
  asked: Partial<NetworkSettings>,
): KindPlan<NetworkSettings> {
  const trainer = TRAINERS[algorithm];
  const usual = trainer.defaults(shape, asked);
  const isAdam = trainer.update === "adam";
  const settings: NetworkSettings = {
    hidden: asked.hidden ?? usual.hidden,
    activation: asked.activation ?? usual.activation,
    embedding: isAdam ? (asked.embedding ?? usual.embedding ?? 0) : 0,
    epochs: asked.epochs ?? usual.epochs,
    rate: asked.rate ?? usual.rate,
    momentum: asked.momentum ?? usual.momentum,
    decay: asked.decay ?? usual.decay,
    dropout: isAdam ? (asked.dropout ?? usual.dropout ?? 0) : 0,
    batch: usual.batch,
    patience: asked.patience ?? usual.patience,
    tolerance: trainer.hasTolerance ? (asked.tolerance ?? 0) : 0,
  };
  trainer.check?.(settings, shape);
  const units = shape.columns ? unitsFor(shape.columns, settings.embedding) : shape.inputs;
  const widths = [units, ...settings.hidden, shape.outputs];
  const embedded = embeddedWeights(shape.columns ?? [], settings.embedding, shape.rows);
  checkSize(widths, embedded, settings.batch);
  const unused = [
    !isAdam && asked.embedding && "The embedding applies only to adam.",
    !isAdam && asked.dropout && "Dropout applies only to adam.",
    !isAdam &&
      (asked.batch ?? 1) > 1 &&
      `The batch size has no effect: ${algorithm} learns from one row at a time.`,
    !trainer.hasTolerance && asked.tolerance && "The tolerance applies only to backprop.",
  ].filter((message) => typeof message === "string");
  return {
    settings,
    structure: widths.join("–"),
    details: { shape: widths },
    notices: unused.map((message) => notice("unused-setting", message)),
  };
}

function checkSize(widths: number[], embedded: number, batch: number): void {
  const weights = embedded + sum(widths.slice(1).map((units, at) => units * (widths[at] + 1)));
  if (weights > MOST_WEIGHTS) {
    const size = `${countOf(weights, "weight")} (${widths.join("-")}${embedded > 0 ? ", and its embedding" : ""})`;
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

export function varyNetwork(
  recipe: Recipe<NetworkSettings>,
  { rows }: Shape,
  random?: Random,
): Partial<NetworkSettings> {
  const { hidden, activation, embedding, rate, decay, dropout, batch } = {
    ...recipe,
    ...(random && draw(recipe, random)),
  };
  const patience = recipe.patience || SEARCH_PATIENCE;
  const adam = TRAINERS[recipe.algorithm].update === "adam" && { embedding, dropout };
  return { hidden, activation, ...adam, rate, decay, batch: Math.min(batch, rows), patience };
}

function draw(base: Recipe<NetworkSettings>, random: Random): Partial<NetworkSettings> {
  const pick = <Item>(...items: Item[]): Item => items[random.below(items.length)];
  const scaled = (value: number, most: number): number =>
    Number((value * Math.exp(random.between(-1, 1) * Math.log(most))).toPrecision(2));
  const width = clamp(Math.round(scaled(base.hidden[0] ?? 32, 3)), 2, LARGEST_SEARCHED_LAYER);
  const rate = scaled(base.rate, 5);
  if (TRAINERS[base.algorithm].update === "online") {
    return { hidden: [width], rate, decay: Math.min(1, scaled(base.decay, 10)) };
  }
  return {
    hidden: pick([width], [width, Math.ceil(width / 2)], [width, width], [width, width, width]),
    activation: pick("relu", "relu", "relu", "tanh"),
    rate,
    embedding: Math.min(MOST_EMBEDDED, Math.ceil(base.embedding * pick(0.25, 0.5, 1, 1, 2))),
    decay: base.decay > 0 ? scaled(base.decay, 50) : pick(0, 0, scaled(0.01, 10)),
    dropout: pick(0, 0.15, 0.3, 0.5),
    batch: Math.ceil(base.batch * pick(0.5, 1, 1, 2, 4)),
  };
}
