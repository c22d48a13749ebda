import { clamp, Random, ReckonError } from "../../../../base";
import { checkRow, selectRows, type Table } from "../../../../data";
import { outputCount } from "../../../dataset/dataset";
import { goalOf, inputColumns, valueColumns } from "../../../dataset/modelData";
import { readTruth } from "../../../dataset/goal";
import { scoreNames, targetNames } from "../../../model/model";
import { unitWriter } from "../embedding";
import type { Activation, Layer, NetworkModel } from "../layers";
import { randomWeights } from "../training/newModel";
import { type NetworkState, traceNetwork } from "./trace";
import { encodedUnits } from "./units";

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
export function neuronAt(model: NetworkModel, place: NeuronPlace, state?: NetworkState): Neuron {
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
function layerOf({ layers }: NetworkModel, place: NeuronPlace & Partial<Connection>): Layer {
  const { layer, neuron, input } = place;
  const weights: number[] | undefined = layers[layer]?.weights[neuron];
  if (!weights) throw new ReckonError(`The network has no neuron ${neuron} in layer ${layer}.`);
  if (input !== undefined && !(input in weights && input < weights.length - 1)) {
    throw new ReckonError(`The neurons of layer ${layer} have no input ${input}.`);
  }
  return layers[layer];
}

/** A model with a connection held at 0, in further training too; the same one if it was so. */
export function removeConnection(model: NetworkModel, connection: Connection): NetworkModel {
  const { neuron, input } = connection;
  const { weights, removed = [] } = layerOf(model, connection);
  if (removed.some(([to, from]) => to === neuron && from === input)) return model;
  return withLayer(model, connection.layer, {
    weights: weights.with(neuron, weights[neuron].with(input, 0)),
    removed: [...removed, [neuron, input, weights[neuron][input]]],
  });
}

/** A model in which a removed connection has its weight back; the same one if it was there. */
export function restoreConnection(model: NetworkModel, connection: Connection): NetworkModel {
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
export function resetNeuron(model: NetworkModel, place: NeuronPlace, seed = 1): NetworkModel {
  const layer = reset(model, layerOf(model, place), new Random(seed), place.neuron);
  return withLayer(model, place.layer, layer);
}

/** A model with every neuron reset. The preprocessing and the embedding stay. */
export function resetNetwork(model: NetworkModel, seed = 1): NetworkModel {
  const random = new Random(seed);
  return { ...model, layers: model.layers.map((layer) => reset(model, layer, random)) };
}

function reset({ algorithm }: NetworkModel, layer: Layer, random: Random, only?: number): Layer {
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

function withLayer(model: NetworkModel, index: number, change: Partial<Layer>): NetworkModel {
  return { ...model, layers: model.layers.with(index, { ...model.layers[index], ...change }) };
}

/** The stretch of one layer that a diagram has room for. */
export interface DiagramColumn {
  /** Units in the whole layer, and the position of the first one shown. */
  size: number;
  first: number;
  /** `value` is the unit's output for the row, if there is a row. */
  units: { name: string; value: number | null }[];
  /** For each shown unit, its weight from each shown unit of the column before. */
  weights: number[][];
}

/** A name for every unit: the encoded inputs, then each layer's neurons. */
function unitNames(model: NetworkModel): string[][] {
  const hidden = model.layers
    .slice(0, -1)
    .map(({ weights }, layer) =>
      weights.map(
        (_, unit) =>
          `${model.layers.length > 2 ? `Layer ${layer + 1}, neuron` : "Neuron"} ${unit + 1}`,
      ),
    );
  const outputs = scoreNames(model.output).map((name) => (model.growth ? `${name} (log)` : name));
  return [encodedUnits(model).map(({ name }) => name), ...hidden, outputs];
}

/** The inputs and each layer, `room` units of each, from the positions in `firsts`. */
export function diagramOf(
  model: NetworkModel,
  state: NetworkState | undefined,
  firsts: readonly number[],
  room: number,
): DiagramColumn[] {
  const names = unitNames(model);
  const starts = names.map(({ length }, column) => clamp(firsts[column] ?? 0, 0, length - room));
  const shown = <Unit>(units: Unit[], column: number): Unit[] =>
    units.slice(starts[column], Math.min(starts[column] + room, names[column].length));
  return names.map((all, column) => {
    const values = column === 0 ? state?.inputs : state?.layers[column - 1].outputs;
    const neurons = column === 0 ? [] : shown(model.layers[column - 1].weights, column);
    return {
      size: all.length,
      first: starts[column],
      units: shown(all, column).map((name, at) => ({
        name,
        value: values?.[starts[column] + at] ?? null,
      })),
      weights: neurons.map((weights) => shown(weights, column - 1)),
    };
  });
}

export interface InspectedNeuron extends Neuron {
  name: string;
  /** For each weight but the bias: where it comes from, and that unit's output for the row. */
  sources: { name: string; value: number | null }[];
}

export interface NetworkPicture {
  columns: DiagramColumn[];
  /** The inputs are learnt units, not the columns' own values. */
  isEmbedded: boolean;
  neuron?: InspectedNeuron;
}

export interface PictureRequest {
  /** Without a table, the neurons have no values. */
  table?: Table;
  row: number;
  /** `room` units of each layer are shown, from these positions. */
  firsts: number[];
  room: number;
  chosen?: NeuronPlace;
}

export function pictureOf(
  network: NetworkModel,
  { table, row, firsts, room, chosen }: PictureRequest,
): NetworkPicture {
  const state = table && inspectRow(network, table, row);
  const columns = diagramOf(network, state, firsts, room);
  const isEmbedded = network.embedding !== undefined;
  if (!chosen) return { columns, isEmbedded };
  const { layer, neuron } = chosen;
  const found = neuronAt(network, chosen, state);
  const names = unitNames(network);
  const values = layer === 0 ? state?.inputs : state?.layers[layer - 1].outputs;
  const sources = names[layer].map((name, unit) => ({ name, value: values?.[unit] ?? null }));
  return { columns, isEmbedded, neuron: { ...found, name: names[layer + 1][neuron], sources } };
}

/** Every neuron's net input and output for one row, and its error term if the row has a target. */
export function inspectRow(model: NetworkModel, table: Table, row: number): NetworkState {
  checkRow(row, table.rowCount);
  const values = valueColumns(model.inputs, inputColumns(model, table)).map(
    (column) => column[row],
  );
  const units = unitWriter(model.inputs, model.embedding)(values);
  const present = new Set(table.columns.map(({ name }) => name));
  if (!targetNames(model.output).every((name) => present.has(name)))
    return traceNetwork(model, units);
  const known = goalOf(model.output);
  const { goal, truth } = readTruth(selectRows(table, [row]), known);
  const isKnown = !truth.some(Number.isNaN) && outputCount(goal) === outputCount(known);
  return traceNetwork(model, units, isKnown ? truth : undefined);
}
