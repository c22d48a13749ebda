import type { Notice, WithWarnings } from "../../core/base";
import { refuseUnknown, withWarnings } from "../../core/base";
import type { DataSet, Table } from "../../core/data";
import {
  type Model,
  type ReasonOptions,
  serialiseModel,
  SETTING_NAMES,
  TrainingControl,
  type TrainingSettings,
  type TrainProgress,
  type TrainResult,
} from "../../core/learning";
import type { Extracted, RowAnswer } from "../../core/usecases";
import {
  extractRules as extractFromTable,
  predictData,
  predictionsOf,
  reportModel,
  rowPredictor,
  train as trainOnData,
} from "../../core/usecases";
import { writeTable } from "../files/writeTable";
import { writeWhole } from "../files/writeWhole";
import { useFastKernels } from "../threads/fastKernels";
import { withThreads } from "../threads/trainingThreads";
import { checkedModel, type Data, isDataSet, stoppedBy, toTable } from "./arguments";

export interface TrainingOptions extends TrainingSettings {
  /** The column to predict. `targets` names several. */
  target?: string;
  /** Rows to report on, instead of held-out ones. */
  test?: Data;
  /** A model to go on training. */
  from?: Model;
  /** Seconds to spend first on finding good settings. */
  search?: number;
  /** How many threads may work. The default is one for each core. The model does not depend on it. */
  threads?: number;
  /** Ends the training early. It then gives the model of its best epoch. */
  signal?: AbortSignal;
  /** Called about 30 times a second. */
  onProgress?(progress: TrainProgress): void;
}

/** A model with its report. `metrics` and `baseline` are measured on rows not trained on. */
export type Trained = WithWarnings<Omit<TrainResult, "evaluation">>;

type Noticed<Result> = WithWarnings<Result & { notices: Notice[] }>;

const rowsOf = (data: Data | DataSet): Table | DataSet => (isDataSet(data) ? data : toTable(data));

const TRAINING_OPTIONS = [
  ...["target", "test", "from", "search", "threads", "signal", "onProgress"],
  ...SETTING_NAMES,
];

/** Trains a model. Only the target is needed. Of a data set, only a sample is held in memory. */
export async function train(data: Data | DataSet, options: TrainingOptions = {}): Promise<Trained> {
  refuseUnknown(options, TRAINING_OPTIONS);
  const { target, test, from, search, threads: count, signal, onProgress, ...settings } = options;
  if (target !== undefined) settings.targets = [target, ...(settings.targets ?? [])];
  const request = {
    table: rowsOf(data),
    settings,
    search,
    test: test && toTable(test),
    from: from && checkedModel(from),
  };
  const control = new TrainingControl();
  const stop = (): void => control.stop();
  const trained: Omit<Trained, "warnings"> & { evaluation?: unknown } = await stoppedBy(
    signal,
    stop,
    () => withThreads(count, (threads) => trainOnData(request, { threads, control, onProgress })),
  );
  delete trained.evaluation;
  return withWarnings(trained);
}

export interface PredictionOptions extends ReasonOptions {
  /** Runs a network as spikes. */
  spiking?: boolean;
}

const REASON_OPTIONS = ["reasons", "positive"];

/** Predicts for every row. Columns are matched by name. */
export async function predict(
  model: Model,
  data: Data | DataSet,
  options: PredictionOptions = {},
): Promise<Noticed<{ rows: RowAnswer[] }>> {
  refuseUnknown(options, ["spiking", ...REASON_OPTIONS]);
  const { output } = checkedModel(model);
  const rows: RowAnswer[] = [];
  if (Array.isArray(data) && data.length === 0) return withWarnings({ rows, notices: [] });
  const scored = predictData(model, rowsOf(data), options);
  for await (const { scores, reasons } of scored.blocks()) {
    for (const row of predictionsOf(output, scores, reasons)) rows.push(row);
  }
  return withWarnings({ rows, notices: scored.notices() });
}

/** Writes `data` with the predictions beside it. A data set goes through in bounded memory. */
export async function writePredictions(
  path: string,
  model: Model,
  data: Data | DataSet,
  options: PredictionOptions = {},
): Promise<Noticed<object>> {
  refuseUnknown(options, ["spiking", ...REASON_OPTIONS]);
  const scored = predictData(checkedModel(model), rowsOf(data), options);
  await writeTable(path, scored.tables());
  return withWarnings({ notices: scored.notices() });
}

/** A function that answers for one row at a time. Null is missing; an absent column is an error. */
export function predictor(model: Model, options: ReasonOptions = {}): (row: object) => RowAnswer {
  refuseUnknown(options, REASON_OPTIONS);
  return rowPredictor(checkedModel(model), options);
}

/** Writes the file that `readModel` and the command read, whole or not at all. */
export async function writeModel(path: string, model: Model): Promise<void> {
  await writeWhole(path, serialiseModel(checkedModel(model)));
}

/** A model as one HTML page. It has figures if `data` gives rows with the right answers. */
export async function modelReport(
  model: Model,
  options: { name?: string; data?: Data; by?: string[] } = {},
): Promise<Noticed<{ page: string }>> {
  refuseUnknown(options, ["name", "data", "by"]);
  const { name = "Model", data, by } = options;
  useFastKernels();
  return withWarnings(
    await reportModel({ name, model: checkedModel(model), table: data && toTable(data), by }),
  );
}

/** Writes a few rules that imitate a model on rows like these. */
export async function extractRules(
  model: Model,
  data: Data,
  options: { mostRules?: number; seed?: number } = {},
): Promise<Extracted> {
  refuseUnknown(options, ["mostRules", "seed"]);
  return extractFromTable({ ...options, model: checkedModel(model), table: toTable(data) });
}
