import { countOf, notice, type Notice, ReckonError } from "../base";
import { type Cell, cellAt, type Table } from "../data";
import type { Model, Prediction } from "../learning";
import {
  asNetwork,
  forwardOf,
  inputColumns,
  valueColumns,
  toPrediction,
  toScores,
  grown,
  unitWriter,
} from "../learning";
import type { Recording, Stage } from "../spiking";
import { closeOf, record, Simulator, toSpikingModel, valueOf } from "../spiking";

interface SpikingForward {
  /** Stands in for the model's layers. Time restarts for each row. */
  forward(this: void, values: Float64Array): number[];
  /** About the rows so far. */
  notices(): Notice[];
}

export function spikingForward(model: Model): SpikingForward {
  const network = asNetwork(model);
  const { circuit, stages, spikesFor } = toSpikingModel(network);
  const simulator = new Simulator(circuit);
  const firedAt = new Float64Array(circuit.names.length);
  const clamped = new Map<string, number>();
  const countClamp = (name: string): void => void clamped.set(name, (clamped.get(name) ?? 0) + 1);
  const onSpike = (node: number, time: number): void => void (firedAt[node] = time);
  const outputs = stages[stages.length - 1];
  const unitsOf = unitWriter(model.inputs, network.embedding);
  return {
    forward(values) {
      simulator.start(spikesFor(unitsOf(values), countClamp), { mostEvents: Infinity, onSpike });
      simulator.runUntil(closeOf(outputs.code));
      return decode(outputs, firedAt).map((output) => grown(output, network.growth));
    },
    notices: () =>
      [...clamped].map(([name, rows]) => clampNotice(name, ` in ${countOf(rows, "row")}`)),
  };
}

export interface RowAsSpikes {
  recording: Recording;
  /** The inputs and each layer: when each node fired, and the value that this stands for. */
  stages: { first: number; times: number[]; values: number[] }[];
  cells: [column: string, value: Cell][];
  bySpikes: Prediction;
  byModel: Prediction;
  notices: Notice[];
}

/** One row's way through the layers. `watch` is a neuron's node; the first output by default. */
export function rowAsSpikes(model: Model, table: Table, row: number, watch?: number): RowAsSpikes {
  if (row >= table.rowCount) {
    throw new ReckonError(`The table has only ${countOf(table.rowCount, "row")}.`, {
      hint: "Rows are counted from 0.",
    });
  }
  const columns = inputColumns(model, table);
  const values = Float64Array.from(valueColumns(model.inputs, columns), (column) => column[row]);
  const network = asNetwork(model);
  const units = unitWriter(model.inputs, network.embedding)(values);
  const { circuit, stages, until, spikesFor } = toSpikingModel(network);
  const notices: Notice[] = [];
  const inputs = spikesFor(units, (name) => notices.push(clampNotice(name, "")));
  const outputs = stages[stages.length - 1];
  const isNeuron =
    watch !== undefined && watch >= circuit.inputCount && watch < circuit.names.length;
  const node = isNeuron ? watch : outputs.first;
  const recording = record(circuit, inputs, { until, watch: node, spikesOnly: true });
  // What a potential does after its window has closed means nothing.
  const { code } = stages.findLast(({ first }) => first <= node)!;
  const { watched } = record(circuit, inputs, {
    until: closeOf(code),
    watch: node,
    spikesOnly: true,
  });
  const firedAt = new Float64Array(circuit.names.length);
  recording.spikes.nodes.forEach((fired, at) => (firedAt[fired] = recording.spikes.times[at]));
  const answer = (values: ArrayLike<number>): Prediction =>
    toPrediction(model.output, toScores(model.output, values));
  return {
    recording: { ...recording, watched },
    stages: stages.map((stage) => ({
      first: stage.first,
      times: [...firedAt.subarray(stage.first, stage.first + stage.count)],
      values: decode(stage, firedAt),
    })),
    cells: columns.map((column, at) => [model.inputs[at].name, cellAt(column, row)]),
    bySpikes: answer(decode(outputs, firedAt).map((output) => grown(output, network.growth))),
    byModel: answer(forwardOf(model)(values)),
    notices,
  };
}

function decode({ first, count, code }: Stage, firedAt: Float64Array): number[] {
  return Array.from(firedAt.subarray(first, first + count), (time) => valueOf(code, time));
}

function clampNotice(name: string, where: string): Notice {
  return notice(
    "clamped-input",
    `"${name}" is outside the range seen in training${where}, and was clamped to it: a spike's time can code only that range.`,
  );
}
