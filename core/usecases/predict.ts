import { claimName, countTo, type Notice } from "../base";
import type { DataSet, Table } from "../data";
import type { Model, ModelOutput, Prediction } from "../learning";
import {
  columnFromHistory,
  forwardOf,
  GapTally,
  inputColumns,
  plainScorer,
  predictionColumns,
  valueColumns,
  scoreNames,
  scoreWith,
  toPrediction,
} from "../learning";
import { spikingForward } from "./runAsSpikes";

export interface PredictOptions {
  /** Runs a network as spikes. */
  spiking?: boolean;
  onProgress?: (rowsDone: number) => void;
}

interface ScoredBlock {
  table: Table;
  /** For each row, a score for each of the model's classes, targets or labels. */
  scores: Float64Array;
}

export interface Scoring {
  rowCount: number;
  /** A table is one block, scored once. A data set is many, scored whenever they are read. */
  blocks(): AsyncGenerator<ScoredBlock>;
  /** The blocks with the predictions and scores as further columns. */
  tables(): AsyncIterable<Table>;
  /** Complete once the blocks have been read. */
  notices(): Notice[];
}

/** Scores every row, exactly as the model's predictor would. Columns are matched by name. */
export function predictData(
  model: Model,
  data: Table | DataSet,
  options: PredictOptions = {},
): Scoring {
  const { output } = model;
  let notices: Notice[] = [];
  async function* score(tables: AsyncIterable<Table> | Table[]): AsyncGenerator<ScoredBlock> {
    const spikes = options.spiking ? spikingForward(model) : undefined;
    const scorer = plainScorer(model, spikes?.forward ?? forwardOf(model));
    const gaps = new GapTally(model.inputs);
    let rowsDone = 0;
    const onProgress = (rows: number): void => options.onProgress?.(rowsDone + rows);
    for await (const table of tables) {
      const columns = inputColumns(model, table);
      const values = valueColumns(model.inputs, columns);
      const scores = await scoreWith(scorer, output, values, countTo(table.rowCount), {
        onProgress,
      });
      onProgress(table.rowCount);
      rowsDone += table.rowCount;
      notices = [...gaps.add(columns).notices, ...(spikes?.notices() ?? [])];
      yield { table, scores };
    }
  }
  let whole: ScoredBlock | undefined;
  async function* blocks(): AsyncGenerator<ScoredBlock> {
    // A column that is derived from earlier rows needs them all in one block.
    const rows = columnFromHistory(model) === undefined ? undefined : data.rowCount;
    if ("blocks" in data) yield* score(data.blocks({ rows }));
    else for await (const block of whole ? [whole] : score([data])) yield (whole = block);
  }
  async function* tables(): AsyncGenerator<Table> {
    for await (const { table, scores } of blocks()) yield withPredictions(table, output, scores);
  }
  return { rowCount: data.rowCount, blocks, tables, notices: () => notices };
}

/** `predictData` for a table. */
export async function predictTable(
  model: Model,
  table: Table,
  options: PredictOptions = {},
): Promise<{ scores: Float64Array; notices: Notice[] }> {
  const scored = predictData(model, table, options);
  const { scores } = (await scored.blocks().next()).value as ScoredBlock;
  return { scores, notices: scored.notices() };
}

export function* predictionsOf(output: ModelOutput, scores: Float64Array): Generator<Prediction> {
  const width = scoreNames(output).length;
  for (let row = 0; row < scores.length / width; row++) {
    yield toPrediction(output, Array.from(scores.subarray(row * width, (row + 1) * width)));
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
