import { claimName, countTo, type Notice, ReckonError } from "../base";
import { blocksOf, type BlockSource, type Table } from "../data";
import type {
  BlockReasons,
  Model,
  ModelOutput,
  Prediction,
  Reason,
  ReasonOptions,
} from "../learning";
import {
  blockExplainer,
  columnFromHistory,
  createPredictor,
  forwardOf,
  GapTally,
  inputColumns,
  plainScorer,
  predictionColumns,
  reasonColumns,
  valueColumns,
  watchOf,
  scoreNames,
  scoreWith,
  toPrediction,
} from "../learning";
import { spikingForward } from "./runAsSpikes";

export interface PredictOptions extends ReasonOptions {
  /** Runs a network as spikes. */
  spiking?: boolean;
  onProgress?: (rowsDone: number) => void;
  /** May change a block's scores, given the values that they were made from. */
  amend?: (block: { table: Table; values: Float64Array[]; scores: Float64Array }) => Promise<void>;
}

/** A row's prediction, with its reasons if they were asked for. */
export interface RowAnswer extends Prediction {
  reasons?: Reason[];
}

interface ScoredBlock {
  table: Table;
  reasons?: BlockReasons;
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
  data: Table | BlockSource,
  options: PredictOptions = {},
): Scoring {
  const { output } = model;
  checkReasonOptions(options);
  const explain =
    options.reasons === undefined
      ? undefined
      : blockExplainer(model, options.reasons, options.positive);
  let notices = (): Notice[] => [];
  async function* score(tables: AsyncIterable<Table> | Table[]): AsyncGenerator<ScoredBlock> {
    const spikes = options.spiking ? spikingForward(model) : undefined;
    const scorer = plainScorer(model, spikes?.forward ?? forwardOf(model));
    const gaps = new GapTally(model.inputs);
    const watch = watchOf(model);
    notices = () => [...gaps.notices, ...watch.notices(), ...(spikes?.notices() ?? [])];
    let rowsDone = 0;
    const onProgress = (rows: number): void => options.onProgress?.(rowsDone + rows);
    for await (const table of tables) {
      const columns = inputColumns(model, table);
      const values = valueColumns(model.inputs, columns);
      const scores = await scoreWith(scorer, output, values, countTo(table.rowCount), {
        onProgress: explain ? undefined : onProgress,
      });
      await options.amend?.({ table, values, scores });
      const reasons = await explain?.({ columns, values, scores }, onProgress);
      onProgress(table.rowCount);
      rowsDone += table.rowCount;
      gaps.add(columns);
      watch.addColumns(values);
      yield { table, scores, reasons };
    }
  }
  let whole: ScoredBlock | undefined;
  async function* blocks(): AsyncGenerator<ScoredBlock> {
    // A column that is derived from earlier rows needs them all in one block.
    const rows = columnFromHistory(model) === undefined ? undefined : data.rowCount;
    const added = 1 + scoreNames(output).length + 3 * (options.reasons ?? 0);
    if ("blocks" in data) yield* score(blocksOf(data, { rows, added }));
    else for await (const block of whole ? [whole] : score([data])) yield (whole = block);
  }
  async function* tables(): AsyncGenerator<Table> {
    for await (const { table, scores, reasons } of blocks())
      yield withPredictions(table, output, scores, reasons);
  }
  return { rowCount: data.rowCount, blocks, tables, notices: () => notices() };
}

function checkReasonOptions({ reasons, positive }: ReasonOptions): void {
  if (positive === undefined || reasons !== undefined) return;
  throw new ReckonError("A positive class says what the reasons are for, but none are asked for.", {
    remedies: [{ text: "Say how many each row gets.", options: { reasons: 3 } }],
  });
}

/** A function that answers for one row as `predictData` does for many. */
export function rowPredictor(
  model: Model,
  options: ReasonOptions = {},
): (row: object) => RowAnswer {
  checkReasonOptions(options);
  const { reasons: count, positive } = options;
  const predictor = createPredictor(model);
  if (count === undefined) return (row) => predictor.predict(row);
  return (row) => ({
    ...predictor.predict(row),
    reasons: predictor.explain(row, count, positive).reasons,
  });
}

/** `predictData` for a table. */
export async function predictTable(
  model: Model,
  table: Table,
  options: PredictOptions = {},
): Promise<{ scores: Float64Array; reasons?: BlockReasons; notices: Notice[] }> {
  const scored = predictData(model, table, options);
  const { scores, reasons } = (await scored.blocks().next()).value as ScoredBlock;
  return { scores, reasons, notices: scored.notices() };
}

export function* predictionsOf(
  output: ModelOutput,
  scores: Float64Array,
  reasons?: BlockReasons,
): Generator<RowAnswer> {
  const width = scoreNames(output).length;
  for (let row = 0; row < scores.length / width; row++) {
    const answer = toPrediction(
      output,
      Array.from(scores.subarray(row * width, (row + 1) * width)),
    );
    yield reasons ? { ...answer, reasons: reasons.at(row) } : answer;
  }
}

/** `table` with the predictions and scores as further columns, under names that it does not use. */
export function withPredictions(
  table: Table,
  output: ModelOutput,
  scores: Float64Array,
  reasons?: BlockReasons,
): Table {
  const taken = new Set(table.columns.map(({ name }) => name));
  const explaining = reasons ? reasonColumns(reasons, table.rowCount) : [];
  const added = [...predictionColumns(output, scores), ...explaining].map((column) => ({
    ...column,
    name: claimName(column.name, taken),
  }));
  return { ...table, columns: [...table.columns, ...added] };
}
