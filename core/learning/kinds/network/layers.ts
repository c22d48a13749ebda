import * as z from "zod";
import { ReckonError, sum } from "../../../base";
import { type Model, type ModelInput, scoreNames } from "../../model/model";
import { totalUnits } from "../../model/units";
import { CLIP, type Embedding, type Lookup } from "./embedding";
import type { Growth } from "./forward";

export type Activation = "relu" | "tanh" | "logistic" | "linear";

export interface Layer {
  activation: Activation;
  /** A list for each neuron, with its bias last. Each is used as the nearest float32. */
  weights: number[][];
  /** The last change that training made to each weight. */
  deltas?: number[][];
  /** Connections held at 0, each with the weight that restoring it gives back. */
  removed?: [neuron: number, input: number, weight: number][];
}

export interface NetworkBody {
  /** Without it, the first layer takes plain units. */
  embedding?: Embedding;
  layers: Layer[];
  growth?: Growth;
}

export type NetworkModel = Model & NetworkBody;

const index = z.int().nonnegative();
const isWeight = (value: unknown): boolean =>
  typeof value === "number" && Number.isFinite(Math.fround(value));
// One check for a whole list: a schema for each of a million weights is slow.
const weights = z.custom<number[]>(
  (value) => Array.isArray(value) && value.every(isWeight),
  "expected a list of finite numbers",
);

const layersSchema = z
  .array(
    z.object({
      activation: z.enum(["relu", "tanh", "logistic", "linear"]),
      weights: z.array(weights).min(1),
      deltas: z.array(weights).optional(),
      removed: z.array(z.tuple([index, index, z.number()])).optional(),
    }),
  )
  .min(1);

const curveSchema = z.object({
  center: z.number(),
  scale: z.number().positive(),
  knots: z.array(z.number().min(-CLIP).max(CLIP)).min(2),
});
const lookupSchema = z.object({ curve: curveSchema.optional(), rows: z.array(weights).min(1) });

export const BODY_SCHEMA = {
  embedding: z.object({ size: z.int().positive(), lookups: z.array(lookupSchema) }).optional(),
  layers: layersSchema,
  growth: z.object({ mean: z.float32().positive(), most: z.number().max(40) }).optional(),
};

function fitsInput(input: ModelInput, { curve, rows }: Lookup): boolean {
  if (!rows.every(({ length }) => length > 0 && length === rows[0].length)) return false;
  if (!curve || input.type === "category") return !curve && input.type === "category";
  const { knots } = curve;
  return rows.length === knots.length + 1 && knots.slice(1).every((knot, at) => knot > knots[at]);
}

export function bodyFault({
  algorithm,
  inputs,
  embedding,
  layers,
  growth,
  output,
}: NetworkModel): string | undefined {
  if ((embedding || growth) && algorithm !== "adam") return `${algorithm} takes only plain units`;
  const lookups = embedding?.lookups;
  if (
    lookups &&
    (lookups.length !== inputs.length ||
      !inputs.every((input, at) => fitsInput(input, lookups[at])))
  ) {
    return "the embedding does not fit the inputs";
  }
  if (growth && (output.task !== "regression" || output.targets.length > 1)) {
    return "only a single value can have growth";
  }
  let width = lookups ? sum(lookups.map(({ rows }) => rows[0].length)) : totalUnits(inputs);
  for (const [position, { weights, deltas = weights, removed = [] }] of layers.entries()) {
    const fits =
      deltas.length === weights.length &&
      [...weights, ...deltas].every((neuron) => neuron.length === width + 1) &&
      removed.every(([neuron, input]) => neuron < weights.length && input < width);
    if (!fits) return `the weights of layer ${position} do not fit its ${width} inputs`;
    width = weights.length;
  }
  if (width !== scoreNames(output).length) return "the last layer does not fit the outputs";
  const givesShares = output.task === "classification" && output.normalise === "share";
  const isFit = !givesShares || layers[layers.length - 1].activation === "logistic";
  return isFit ? undefined : "the last layer cannot give shares";
}

export function isNetwork(model: Model): model is NetworkModel {
  return "layers" in model;
}

/** For what only a network offers. */
export function asNetwork(model: Model): NetworkModel {
  if (isNetwork(model)) return model;
  throw new ReckonError(
    `Only a network on its own has neurons and spikes, and this model is by ${model.algorithm}.`,
    {
      code: "not-a-network",
      remedies: [{ text: "Train a network.", options: { algorithm: "adam" } }],
    },
  );
}

/** The units of every layer, from the inputs to the outputs. */
export function widthsOf(layers: readonly Layer[]): number[] {
  return [layers[0].weights[0].length - 1, ...layers.map(({ weights }) => weights.length)];
}

/** Biases included. */
export function totalWeights(layers: readonly Layer[]): number {
  return layers.reduce((total, { weights }) => total + weights.length * weights[0].length, 0);
}
