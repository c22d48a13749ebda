import { ReckonError } from "../../base";
import type { Table } from "../../data";
import { inputColumns, valueColumns } from "../dataset/modelData";
import { hashRows, keyAt } from "../dataset/rowHash";
import { countUnits } from "../dataset/splits";
import { type Evaluation, rowOf } from "../evaluation/evaluation";
import { type Model, scoreNames } from "../model/model";
import { sortBySeen } from "../model/seenRows";
import { TrainingControl } from "./control";
import { CrossValidation } from "./crossValidation";
import { makePlan } from "./plan";
import type { TrainingSettings } from "./settings";
import { runTrials, type Threads } from "./threads";

const FOLDS = 5;

/** How a model was trained, from nothing. */
export interface Upbringing {
  /** The model, reading the columns by their names in `table`. */
  model: Model;
  table: Table;
  settings: TrainingSettings;
  /** The answers of its folds, if it was judged by any. */
  folds?: Evaluation | null;
}

export interface OutOfFoldOptions {
  threads?: Threads;
  control?: TrainingControl;
  onFold?: (fraction: number) => void;
}

/**
 * If the model learnt from any of the block's rows, gives those of its training table the scores of
 * a model that was trained alike but without them and their group. Returns how many they are.
 */
export async function replaceLearntScores(
  model: Model,
  { values, scores, rows }: { values: Float64Array[]; scores: Float64Array; rows: Int32Array },
  recall: () => Promise<Upbringing | undefined>,
  options: OutOfFoldOptions,
): Promise<number> {
  const { seen, unseen } = sortBySeen(model, values, rows);
  const upbringing = seen.length > 0 ? await recall() : undefined;
  const folds =
    upbringing &&
    (upbringing.folds ?? (await crossValidate(upbringing, options).catch(unlessRefused)));
  if (!folds) return 0;
  const own = valueColumns(model.inputs, inputColumns(upbringing.model, upbringing.table));
  const learnt = hashRows(own, folds.rows);
  const places = new Map(Array.from(folds.rows, (_, at) => [keyAt(learnt, at), at]));
  const isNew = new Set(unseen);
  const hashes = hashRows(values, rows);
  const width = scoreNames(model.output).length;
  let replaced = 0;
  rows.forEach((row, at) => {
    const place = places.get(keyAt(hashes, at));
    if (place === undefined || isNew.has(row)) return;
    scores.set(rowOf(folds.scores, place, width), row * width);
    replaced++;
  });
  return replaced;
}

/** A part of a table may be too little to train on. Its rows then keep the model's own scores. */
function unlessRefused(error: unknown): undefined {
  if (!(error instanceof ReckonError)) throw error;
}

async function crossValidate(
  { table, settings: given }: Upbringing,
  { threads, control = new TrainingControl(), onFold }: OutOfFoldOptions,
): Promise<Evaluation | undefined> {
  const settings = { ...given, holdout: 0, folds: undefined, by: undefined };
  const plan = makePlan({ table, settings });
  const folds = Math.min(FOLDS, countUnits(plan.dataset, plan.training));
  if (folds < 2) return undefined;
  const trials: CrossValidation = new CrossValidation(plan, { ...settings, folds }, control, () =>
    onFold?.(trials.foldsDone / folds),
  );
  await runTrials({ next: trials.next }, threads);
  return trials.evaluation;
}
