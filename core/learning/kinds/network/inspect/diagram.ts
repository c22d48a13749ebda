import { clamp } from "../../../../base/numbers";
import { encodedUnits, scoreNames } from "../../../model/model";
import type { NetworkModel } from "../layers";
import type { NetworkState } from "./trace";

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
export function unitNames(model: NetworkModel): string[][] {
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
