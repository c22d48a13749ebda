import { basename, dirname, join } from "node:path";
import { refuseUnknown } from "../../core/base/choices";
import { ReckonError } from "../../core/base/errors";
import { type Notice, withWarnings } from "../../core/base/notices";
import type { Model } from "../../core/learning/model/model";
import { serialiseModel } from "../../core/learning/model/modelFile";
import type { Prediction } from "../../core/learning/predict/decode";
import { createPredictor } from "../../core/learning/predict/predictor";
import { TrainingControl } from "../../core/learning/training/control";
import {
  type TrainingSettings,
  trainingSettingsSchema,
} from "../../core/learning/training/settings";
import * as exporting from "../../core/usecases/exportModel";
import * as extraction from "../../core/usecases/extractRules";
import { predictionsOf, predictTable } from "../../core/usecases/predict";
import { reportModel } from "../../core/usecases/reportModel";
import { spikingForward } from "../../core/usecases/runAsSpikes";
import * as training from "../../core/usecases/train";
import { writeWhole } from "../files/writeWhole";
import { checkedModel, type Data, stoppedBy, toTable } from "./arguments";

export interface TrainingOptions extends TrainingSettings {
  /** The column to predict. `targets` names several. */
  target?: string;
  /** Rows to report on, instead of held-out ones. */
  test?: Data;
  /** A model to go on training. */
  from?: Model;
  /** How many threads may work. The default is one for each core. The model does not depend on it. */
  threads?: number;
  /** Ends the training early. It then gives the model of its best epoch. */
  signal?: AbortSignal;
  /** Called about 30 times a second. */
  onProgress?(progress: training.TrainProgress): void;
}

/** A model with its report. `metrics` and `baseline` are measured on rows not trained on. */
export type Trained = Omit<training.TrainResult, "evaluation">;

const TRAINING_OPTIONS = [
  ...["target", "test", "from", "threads", "signal", "onProgress"],
  ...Object.keys(trainingSettingsSchema.shape),
];

/** Trains a network. Only the target is needed, and the same options give the same model. */
export async function train(data: Data, options: TrainingOptions = {}): Promise<Trained> {
  refuseUnknown(options, TRAINING_OPTIONS);
  const { target, test, from, threads: count, signal, onProgress, ...settings } = options;
  if (target !== undefined) settings.targets = [target, ...(settings.targets ?? [])];
  const request = {
    table: toTable(data),
    settings,
    test: test && toTable(test),
    from: from && checkedModel(from),
  };
  const control = new TrainingControl();
  const stop = (): void => control.stop();
  const trained: Trained & { evaluation?: unknown } = await stoppedBy(signal, stop, async () => {
    // Loaded late, because on Node 20 it sets a flag of V8 for the whole process.
    const { withThreads } = await import("../threads/trainingThreads");
    return withThreads(count, (threads) =>
      training.train(request, { threads, control, onProgress }),
    );
  });
  delete trained.evaluation;
  return trained;
}

/** Predicts for every row. Columns are matched by name. `spiking` runs the model as spikes. */
export async function predict(
  model: Model,
  data: Data,
  options: { spiking?: boolean } = {},
): Promise<{ rows: Prediction[]; warnings: string[] }> {
  refuseUnknown(options, ["spiking"]);
  checkedModel(model);
  if (Array.isArray(data) && data.length === 0) return { rows: [], warnings: [] };
  const spiking = options.spiking ? spikingForward(model) : undefined;
  const { scores, warnings } = await predictTable(model, toTable(data), {
    forward: spiking?.forward,
  });
  return {
    rows: [...predictionsOf(model.output, scores)],
    warnings: [...warnings, ...(spiking?.warnings() ?? [])],
  };
}

/** A function that answers for one row at a time. Null is missing; an absent column is an error. */
export function predictor(model: Model): (row: object) => Prediction {
  return createPredictor(checkedModel(model)).predict;
}

/** Writes the file that `readModel` and the command read, whole or not at all. */
export async function writeModel(path: string, model: Model): Promise<void> {
  await writeWhole(path, serialiseModel(checkedModel(model)));
}

/** Writes a model for use without Reckon: ONNX for `.onnx`, and a module for `.js` or `.mjs`. */
export async function exportModel(
  path: string,
  model: Model,
): Promise<{ files: string[]; notices: Notice[]; warnings: string[] }> {
  const ending = /\.(onnx|m?js)$/i.exec(path)?.[1].toLowerCase();
  if (ending === undefined) {
    throw new ReckonError("The name must end in .onnx, .js or .mjs.", { file: path });
  }
  const format = ending === "onnx" ? "onnx" : "js";
  const { files, notices } = exporting.exportModel(checkedModel(model), format, basename(path));
  const paths = files.map(({ name }) => join(dirname(path), name));
  for (const [index, { content }] of files.entries()) await writeWhole(paths[index], content);
  return withWarnings({ files: paths, notices });
}

/** A model as one HTML page. It has figures if `data` gives rows with the right answers. */
export async function modelReport(
  model: Model,
  options: { name?: string; data?: Data } = {},
): Promise<{ page: string; warnings: string[] }> {
  refuseUnknown(options, ["name", "data"]);
  const { name = "Model", data } = options;
  return reportModel({ name, model: checkedModel(model), table: data && toTable(data) });
}

/** Writes a few rules that imitate a model on rows like these. */
export async function extractRules(
  model: Model,
  data: Data,
  options: { mostRules?: number; seed?: number } = {},
): Promise<extraction.Extracted> {
  refuseUnknown(options, ["mostRules", "seed"]);
  return extraction.extractRules({ ...options, model: checkedModel(model), table: toTable(data) });
}
