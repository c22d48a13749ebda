import { ReckonError } from "../../base/errors";
import { Random } from "../../base/random";
import type { Layer, Model } from "../model/model";
import { randomWeights } from "../training/newModel";

export interface NeuronPlace {
  layer: number;
  neuron: number;
}

export interface Connection extends NeuronPlace {
  /** A neuron of the layer before, or for the first layer an encoded input. */
  input: number;
}

// Each edit returns a new model, or the same one if there was nothing to change.

/** Holds a connection at 0, in further training too. */
export function removeConnection(model: Model, connection: Connection): Model {
  const { neuron, input } = connection;
  const { weights, removed = [] } = layerOf(model, connection);
  if (removed.some(([to, from]) => to === neuron && from === input)) return model;
  return withLayer(model, connection.layer, {
    weights: weights.with(neuron, weights[neuron].with(input, 0)),
    removed: [...removed, [neuron, input, weights[neuron][input]]],
  });
}

/** Gives a removed connection its weight back. */
export function restoreConnection(model: Model, connection: Connection): Model {
  const { neuron, input } = connection;
  const { weights, removed = [] } = layerOf(model, connection);
  const entry = removed.find(([to, from]) => to === neuron && from === input);
  if (!entry) return model;
  return withLayer(model, connection.layer, {
    weights: weights.with(neuron, weights[neuron].with(input, entry[2])),
    removed: removed.filter((other) => other !== entry),
  });
}

/** Gives a neuron random weights and forgets its deltas. Removed connections stay removed. */
export function resetNeuron(model: Model, place: NeuronPlace, seed: number): Model {
  const layer = reset(model, layerOf(model, place), new Random(seed), place.neuron);
  return withLayer(model, place.layer, layer);
}

/** Resets every neuron. The preprocessing stays. */
export function resetNetwork(model: Model, seed: number): Model {
  const random = new Random(seed);
  return { ...model, layers: model.layers.map((layer) => reset(model, layer, random)) };
}

function reset({ algorithm }: Model, layer: Layer, random: Random, only?: number): Layer {
  const isReset = (neuron: number): boolean => only === undefined || neuron === only;
  const weights = layer.weights.map((old, neuron) =>
    isReset(neuron) ? randomWeights(algorithm, old.length - 1, layer.weights.length, random) : old,
  );
  const removed = layer.removed?.map(([neuron, input, weight]): [number, number, number] => {
    if (!isReset(neuron)) return [neuron, input, weight];
    const [drawn] = weights[neuron].splice(input, 1, 0);
    return [neuron, input, drawn];
  });
  const deltas = layer.deltas?.map((old, neuron) => (isReset(neuron) ? old.map(() => 0) : old));
  return { ...layer, weights, deltas, removed };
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

function withLayer(model: Model, index: number, change: Partial<Layer>): Model {
  return { ...model, layers: model.layers.with(index, { ...model.layers[index], ...change }) };
}
