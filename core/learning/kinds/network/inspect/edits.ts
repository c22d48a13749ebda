import { Random } from "../../../../base/random";
import type { Layer, Model } from "../../../model/model";
import { randomWeights } from "../training/newModel";
import { type Connection, layerOf, type NeuronPlace } from "./neurons";

/** A model with a connection held at 0, in further training too; the same one if it was so. */
export function removeConnection(model: Model, connection: Connection): Model {
  const { neuron, input } = connection;
  const { weights, removed = [] } = layerOf(model, connection);
  if (removed.some(([to, from]) => to === neuron && from === input)) return model;
  return withLayer(model, connection.layer, {
    weights: weights.with(neuron, weights[neuron].with(input, 0)),
    removed: [...removed, [neuron, input, weights[neuron][input]]],
  });
}

/** A model in which a removed connection has its weight back; the same one if it was there. */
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

/** A model in which a neuron has random weights and no deltas. Removed connections stay so. */
export function resetNeuron(model: Model, place: NeuronPlace, seed = 1): Model {
  const layer = reset(model, layerOf(model, place), new Random(seed), place.neuron);
  return withLayer(model, place.layer, layer);
}

/** A model with every neuron reset. The preprocessing stays. */
export function resetNetwork(model: Model, seed = 1): Model {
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

function withLayer(model: Model, index: number, change: Partial<Layer>): Model {
  return { ...model, layers: model.layers.with(index, { ...model.layers[index], ...change }) };
}
