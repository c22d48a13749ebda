import { clamp } from "../../../../base/numbers";
import { checkRow, selectRows } from "../../../../data/rows";
import type { Table } from "../../../../data/table";
import { outputCount } from "../../../dataset/dataset";
import { rowEncoder } from "../../../dataset/encodeRows";
import { readTruth } from "../../../dataset/goal";
import { goalOf, inputColumns } from "../../../dataset/modelData";
import { encodedUnits, scoreNames, targetNames, totalUnits } from "../../../model/model";
import type { NetworkModel } from "../layers";
import { type Neuron, neuronAt, type NeuronPlace } from "./neurons";
import { type NetworkState, traceNetwork } from "./trace";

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
  return [encodedUnits(model).map(({ name }) => name), ...hidden, scoreNames(model.output)];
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
