import { claimName } from "../base/names";
import { countTo } from "../base/numbers";
import { numberColumn, textColumn } from "../data/columns";
import type { Column, Table } from "../data/table";
import { decide, columnIn, rowOf } from "../learning/evaluation/evaluation";
import { type Model, type ModelOutput, scoreNames, totalUnits } from "../learning/model/model";
import { type Prediction, toPrediction, toScores } from "../learning/predict/decode";
import { createForward } from "../learning/kinds/network/forward";
import { rowEncoder } from "../learning/dataset/encodeRows";
import { GapTally, inputColumns } from "../learning/dataset/modelData";
import { Pacer } from "../learning/training/pacer";

const BLOCK = 64;

export interface ScoredTable {
  /** For each row, a score for each of the model's classes, targets or labels. */
  scores: Float64Array;
  warnings: string[];
}

export interface PredictOptions {
  onProgress?: (rowsDone: number) => void;
  /** Counts gaps across the blocks of one file. */
  gaps?: GapTally;
  /** Stands in for the model's layers: from encoded inputs to the last layer's outputs. */
  forward?: (units: Float32Array) => ArrayLike<number>;
}

/** Scores every row, exactly as the model's predictor would. Columns are matched by name. */
export async function predictTable(
  model: Model,
  table: Table,
  {
    onProgress,
    gaps = new GapTally(model.inputs),
    forward = createForward(model.layers),
  }: PredictOptions = {},
): Promise<ScoredTable> {
  const columns = inputColumns(model, table);
  const encode = rowEncoder(model.inputs, columns);
  const [pitch, width] = [totalUnits(model.inputs), scoreNames(model.output).length];
  const units = new Float32Array(BLOCK * pitch);
  const scores = new Float64Array(table.rowCount * width);
  const pacer = new Pacer();
  for (let first = 0; first < table.rowCount; first += BLOCK) {
    const count = Math.min(BLOCK, table.rowCount - first);
    encode(countTo(count, first), units, pitch);
    for (let row = 0; row < count; row++) {
      const outputs = forward(units.subarray(row * pitch, (row + 1) * pitch));
      scores.set(toScores(model.output, outputs), (first + row) * width);
    }
    if (!pacer.isDue) continue;
    onProgress?.(first + count);
    await pacer.breathe();
  }
  return { scores, warnings: gaps.add(columns).warnings };
}

export function* predictionsOf(output: ModelOutput, scores: Float64Array): Generator<Prediction> {
  const width = scoreNames(output).length;
  for (let row = 0; row < scores.length / width; row++) {
    yield toPrediction(output, Array.from(rowOf(scores, row, width)));
  }
}

/** `table` with the predictions and scores as further columns, under names that it does not use. */
export function withPredictions(table: Table, output: ModelOutput, scores: Float64Array): Table {
  const taken = new Set(table.columns.map(({ name }) => name));
  const added = predictionColumns(output, scores).map((column) => ({
    ...column,
    name: claimName(column.name, taken),
  }));
  return { ...table, columns: [...table.columns, ...added] };
}

function predictionColumns(output: ModelOutput, scores: Float64Array): Column[] {
  const names = scoreNames(output);
  const each = (prefix: string): Column[] =>
    names.map((name, at) => numberColumn(`${prefix}_${name}`, columnIn(scores, at, names.length)));
  if (output.task === "regression") {
    return names.length === 1 ? [numberColumn("prediction", scores)] : each("prediction");
  }
  const decided = decide(output, scores);
  if (output.task === "multilabel") {
    const lists = Array.from({ length: scores.length / names.length }, (_, row) =>
      names.filter((_, label) => decided[row * names.length + label] === 1).join(", "),
    );
    return [textColumn("prediction", lists), ...each("score")];
  }
  const prediction =
    typeof output.classes[0] === "number"
      ? numberColumn(
          "prediction",
          decided.map((index) => Number(output.classes[index])),
        )
      : textColumn(
          "prediction",
          Array.from(decided, (index) => names[index]),
        );
  return [prediction, ...each("score")];
}
