import { countTo, ReckonError } from "../../base";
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

interface ScoredRows {
  table: Table;
  values: Float64Array[];
  scores: Float64Array;
}

/**
 * If the model learnt from any of a block's rows, the function gives those of its training table the scores of
 * a model that was trained alike but without them and their group. Returns how many they are, or
 * nothing if no such scores can be had. A row of another date is new, whatever its inputs.
 */
export function learntScoreReplacer(
  model: Model,
  recall: () => Promise<Upbringing | undefined>,
  options: OutOfFoldOptions,
): (block: ScoredRows) => Promise<number | undefined> {
  // Each of these is made once, by the first block that needs it.
  let recalled: Promise<Upbringing | undefined> | undefined;
  let folding: Promise<Evaluation | undefined> | undefined;
  let own: Float64Array[] | undefined;
  let known: Set<unknown> | undefined;
  let places: Map<unknown, number> | undefined;
  const keysOf = (rows: Int32Array): unknown[] => {
    const hashes = hashRows(own!, rows);
    return Array.from(rows, (_, at) => keyAt(hashes, at));
  };
  return async ({ table, values, scores }) => {
    const rows = countTo(table.rowCount);
    const { seen, unseen } = sortBySeen(model, values, rows);
    const upbringing = seen.length > 0 ? await (recalled ??= recall()) : undefined;
    if (!upbringing) return undefined;
    const dates = sharedDates(table, upbringing.table);
    own ??= [
      ...valueColumns(model.inputs, inputColumns(upbringing.model, upbringing.table)),
      ...dates.map(([, then]) => then),
    ];
    const hashes = hashRows([...values, ...dates.map(([now]) => now)], rows);
    known ??= new Set(keysOf(countTo(upbringing.table.rowCount)));
    if (!seen.some((row) => known!.has(keyAt(hashes, row))))
      return dates.length > 0 ? 0 : undefined;
    const folds = await (folding ??= foldsOfUpbringing(upbringing, options));
    if (!folds) return undefined;
    places ??= new Map(keysOf(folds.rows).map((key, at) => [key, at]));
    const isNew = new Set(unseen);
    const width = scoreNames(model.output).length;
    let replaced = 0;
    for (const row of rows) {
      const place = places.get(keyAt(hashes, row));
      if (place === undefined || isNew.has(row)) continue;
      scores.set(rowOf(folds.scores, place, width), row * width);
      replaced++;
    }
    return replaced;
  };
}

/** The answer for each training row of a model that was trained alike without it. */
export async function foldsOfUpbringing(
  upbringing: Upbringing,
  options: OutOfFoldOptions,
): Promise<Evaluation | undefined> {
  return upbringing.folds ?? crossValidate(upbringing, options).catch(unlessRefused);
}

/** The values of each column of dates that both tables have. */
function sharedDates(...tables: [Table, Table]): [Float64Array, Float64Array][] {
  const [first, second] = tables.map(
    ({ columns }) =>
      new Map(columns.flatMap((each) => (each.type === "date" ? [[each.name, each.values]] : []))),
  );
  return [...first].flatMap(([name, values]) =>
    second.has(name) ? [[values, second.get(name)!]] : [],
  );
}

/** A part of a table may be too little to train on. Its rows then keep the model's own scores. */
export function unlessRefused(error: unknown): undefined {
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
