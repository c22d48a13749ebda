import { checkRow, selectRows } from "../data/rows";
import type { Table } from "../data/table";
import { outputCount } from "../learning/dataset/dataset";
import { rowEncoder } from "../learning/dataset/encodeRows";
import { readTruth } from "../learning/dataset/goal";
import { goalOf, inputColumns } from "../learning/dataset/modelData";
import {
  type DiagramColumn,
  diagramOf,
  unitNames,
} from "../learning/kinds/network/inspect/diagram";
import {
  type Connection,
  type Neuron,
  neuronAt,
  type NeuronPlace,
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "../learning/kinds/network/inspect/neurons";
import { type NetworkState, traceNetwork } from "../learning/kinds/network/inspect/trace";
import {
  asNetwork,
  isNetwork,
  type NetworkModel,
  widthsOf,
} from "../learning/kinds/network/layers";
import { type Model, targetNames, totalUnits } from "../learning/model/model";

export type WeightEdit =
  | ({ action: "remove" | "restore" } & Connection)
  | ({ action: "resetNeuron" } & NeuronPlace)
  | { action: "resetNetwork" };

export interface InspectedNeuron extends Neuron {
  name: string;
  /** For each weight but the bias: where it comes from, and that unit's output for the row. */
  sources: { name: string; value: number | null }[];
}

export interface NetworkPicture {
  columns: DiagramColumn[];
  neuron?: InspectedNeuron;
}

interface PictureRequest {
  /** Without a table, the neurons have no values. */
  table?: Table;
  row: number;
  /** `room` units of each layer are shown, from these positions. */
  firsts: number[];
  room: number;
  chosen?: NeuronPlace;
}

export function networkShape(model: Model): number[] | undefined {
  return isNetwork(model) ? widthsOf(model.layers) : undefined;
}

export function pictureNetwork(
  model: Model,
  { table, row, firsts, room, chosen }: PictureRequest,
): NetworkPicture {
  const network = asNetwork(model);
  const state = table && inspectRow(network, table, row);
  const columns = diagramOf(network, state, firsts, room);
  if (!chosen) return { columns };
  const { layer, neuron } = chosen;
  const found = neuronAt(network, chosen, state);
  const names = unitNames(network);
  const values = layer === 0 ? state?.inputs : state?.layers[layer - 1].outputs;
  const sources = names[layer].map((name, unit) => ({ name, value: values?.[unit] ?? null }));
  return { columns, neuron: { ...found, name: names[layer + 1][neuron], sources } };
}

/** Every neuron's net input and output for one row, and its error term if the row has a target. */
export function inspectRow(model: NetworkModel, table: Table, row: number): NetworkState {
  checkRow(row, table.rowCount);
  const units = new Float32Array(totalUnits(model.inputs));
  rowEncoder(model.inputs, inputColumns(model, table))(Int32Array.of(row), units, units.length);
  const present = new Set(table.columns.map(({ name }) => name));
  if (!targetNames(model.output).every((name) => present.has(name)))
    return traceNetwork(model, units);
  const known = goalOf(model.output);
  const { goal, truth } = readTruth(selectRows(table, [row]), known);
  const isKnown = !truth.some(Number.isNaN) && outputCount(goal) === outputCount(known);
  return traceNetwork(model, units, isKnown ? truth : undefined);
}

export function editWeights(model: Model, edit: WeightEdit, seed: number): Model {
  const network = asNetwork(model);
  switch (edit.action) {
    case "remove":
      return removeConnection(network, edit);
    case "restore":
      return restoreConnection(network, edit);
    case "resetNeuron":
      return resetNeuron(network, edit, seed);
    case "resetNetwork":
      return resetNetwork(network, seed);
  }
}
