import { ReckonError } from "../../../../base/errors";
import type { Activation, Layer, Model } from "../../../model/model";
import type { NetworkState } from "./trace";

/** Both count from 0. Layer 0 is the first that has weights. */
export interface NeuronPlace {
  layer: number;
  neuron: number;
}

export interface Connection extends NeuronPlace {
  /** A neuron of the layer before, or for the first layer an encoded input. */
  input: number;
}

export interface Neuron {
  activation: Activation;
  /** The bias is last, and its input is `biasInput`. */
  weights: number[];
  biasInput: number;
  /** The last change of each weight. */
  deltas: number[];
  netInput: number;
  output: number;
  /** −∂loss/∂net input; null if the row's truth is not known. */
  error: number | null;
  /** The neurons of the next layer that this one feeds. */
  feeds: number[];
  /** The inputs whose connection to this neuron is removed. */
  removedInputs: number[];
}

/** Everything about one neuron. Without `state` it has seen no row, and its values are 0. */
export function neuronAt(model: Model, place: NeuronPlace, state?: NetworkState): Neuron {
  const { layer, neuron } = place;
  const { activation, weights, deltas, removed = [] } = layerOf(model, place);
  const next = model.layers.at(layer + 1);
  const cut = new Set(next?.removed?.filter(([, input]) => input === neuron).map(([to]) => to));
  const seen = state?.layers[layer];
  return {
    activation,
    weights: weights[neuron],
    biasInput: 1,
    deltas: deltas?.[neuron] ?? weights[neuron].map(() => 0),
    netInput: seen?.netInputs[neuron] ?? 0,
    output: seen?.outputs[neuron] ?? 0,
    error: seen ? (seen.errors?.[neuron] ?? null) : 0,
    feeds: next?.weights.map((_, to) => to).filter((to) => !cut.has(to)) ?? [],
    removedInputs: removed.filter(([to]) => to === neuron).map(([, input]) => input),
  };
}

/** The layer of a place, which must exist. */
export function layerOf({ layers }: Model, place: NeuronPlace & Partial<Connection>): Layer {
  const { layer, neuron, input } = place;
  const weights: number[] | undefined = layers[layer]?.weights[neuron];
  if (!weights) throw new ReckonError(`The network has no neuron ${neuron} in layer ${layer}.`);
  if (input !== undefined && !(input in weights && input < weights.length - 1)) {
    throw new ReckonError(`The neurons of layer ${layer} have no input ${input}.`);
  }
  return layers[layer];
}
