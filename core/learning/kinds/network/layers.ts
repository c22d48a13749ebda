import * as z from "zod";
import { ReckonError } from "../../../base";
import { type Model, scoreNames } from "../../model/model";
import { totalUnits } from "../../model/units";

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
  layers: Layer[];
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

export const layersSchema = z
  .array(
    z.object({
      activation: z.enum(["relu", "tanh", "logistic", "linear"]),
      weights: z.array(weights).min(1),
      deltas: z.array(weights).optional(),
      removed: z.array(z.tuple([index, index, z.number()])).optional(),
    }),
  )
  .min(1);

export function layerFault({ inputs, layers, output }: NetworkModel): string | undefined {
  let width = totalUnits(inputs);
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
  throw new ReckonError(`Only a network has neurons, and this model is by ${model.algorithm}.`, {
    code: "not-a-network",
  });
}

/** The units of every layer, from the inputs to the outputs. */
export function widthsOf(layers: readonly Layer[]): number[] {
  return [layers[0].weights[0].length - 1, ...layers.map(({ weights }) => weights.length)];
}

/** Biases included. */
export function totalWeights(layers: readonly Layer[]): number {
  return layers.reduce((total, { weights }) => total + weights.length * weights[0].length, 0);
}
