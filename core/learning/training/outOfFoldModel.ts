// Out-of-fold scores for rules, which ask a model about one row at a time.
import { countOf, countTo, notice } from "../../base";
import { selectRows, type Table } from "../../data";
import { withTargets } from "../dataset/formulaSources";
import { inputColumns, valueColumns } from "../dataset/modelData";
import { firstEqual, hashRow, hashRows, keyAt } from "../dataset/rowHash";
import { DriftWatch } from "../drift/driftWatch";
import { rowOf } from "../evaluation/evaluation";
import type { ReadyModel } from "../model/answers";
import { type Model, scoreNames, targetNames } from "../model/model";
import { recordedCount, SeenTally, sortBySeen } from "../model/seenRows";
import { toPrediction } from "../predict/decode";
import type { Watch } from "../predict/predictor";
import {
  foldsOfUpbringing,
  type OutOfFoldOptions,
  unlessRefused,
  type Upbringing,
} from "./outOfFold";

/** Folds of much less than a model's training rows would be weaker models than it. */
const LEAST_SHARE = 0.9;

/** The scores for a row that the model learnt from, by the values that its body takes. */
export type LearntScores = (values: Float64Array) => number[] | undefined;

/** Nothing if the table is too little to train on. */
export async function learntScores(
  upbringing: Upbringing,
  options: OutOfFoldOptions,
): Promise<LearntScores | undefined> {
  const { model, table } = upbringing;
  const folds = await foldsOfUpbringing(upbringing, options);
  if (!folds) return undefined;
  const { goal, rows, scores } = folds;
  const theirs = goal.task === "classification" ? goal.classes.map(String) : goal.names;
  const order = scoreNames(model.output).map((name, at) =>
    goal.task === "classification" ? theirs.indexOf(name) : at,
  );
  if (order.includes(-1)) return undefined;
  const own = valueColumns(model.inputs, inputColumns(model, table));
  const hashes = hashRows(own, rows);
  const unseen = new Set(sortBySeen(model, own, rows).unseen);
  const places = new Map<number, number>();
  rows.forEach((row, at) => unseen.has(row) || places.set(keyAt(hashes, at), at));
  const hash = new Int32Array(2);
  return (values) => {
    hashRow(values, hash);
    const place = places.get(keyAt(hash, 0));
    if (place === undefined) return undefined;
    const found = rowOf(scores, place, theirs.length);
    return order.map((at) => found[at]);
  };
}

/** The model, answering with `scoresOf` where that has an answer. Reasons stay its own. */
export function withLearntScores(
  { model, predictor }: ReadyModel,
  scoresOf: LearntScores,
): ReadyModel {
  function watch(): Watch {
    const [drift, seen] = [new DriftWatch(model.inputs), new SeenTally(model)];
    let replaced = 0;
    // Of a huge table only a share is on record, and the other rows may be either.
    const learnt = model.seen?.some(({ share }) => share < 1) ? "may have learnt" : "learnt";
    const said = (): string =>
      `${countOf(replaced, "row")} that it ${learnt} from got out-of-fold scores: those of models trained alike without them, which are what new rows would get.`;
    return {
      add(values) {
        drift.add(values);
        if (scoresOf(values)) replaced++;
        else seen.add(values);
      },
      addColumns: (columns) => drift.addColumns(columns),
      alarms: () => drift.alarms(),
      notices: () => [
        ...(replaced > 0 ? [notice("out-of-fold", said())] : []),
        ...seen.notices,
        ...drift.notices(),
      ],
    };
  }
  const predict: typeof predictor.predict = (row) => {
    const scores = scoresOf(predictor.encode(row));
    return scores ? toPrediction(model.output, scores) : predictor.predict(row);
  };
  return { model, predictor: { ...predictor, predict, watch } };
}

/**
 * A model file has its recipe but not its rows. Nothing unless `table` holds nearly all of those,
 * with their answers.
 */
export function upbringingIn(model: Model, table: Table): Upbringing | undefined {
  try {
    return recover(model, withTargets(model, table));
  } catch (error) {
    return unlessRefused(error);
  }
}

function recover(model: Model, given: Table): Upbringing | undefined {
  const record = model.seen?.at(0);
  const targets = targetNames(model.output);
  const has = (name: string): boolean => given.columns.some((column) => column.name === name);
  if (!record?.recipe || !targets.every(has)) return undefined;
  const inputs = inputColumns(model, given);
  const values = valueColumns(model.inputs, inputs);
  const all = countTo(given.rowCount);
  const { seen, unseen } = sortBySeen(model, values, all);
  const different = firstEqual(hashRows(values, seen)).filter((first, at) => first === at);
  if (different.length < LEAST_SHARE * recordedCount(record)) return undefined;

  const use = inputs.map(({ name }) => name);
  const columns = new Map([...given.columns, ...inputs].map((column) => [column.name, column]));
  const whole = { rowCount: given.rowCount, columns: [...columns.values()] };
  // Some new rows are those that were held out. Many would make the folds wiser than the model.
  const left = new Set(unseen.length > given.rowCount / 2 ? unseen : []);
  const kept = all.filter((row) => !left.has(row));
  const { task } = model.output;
  const settings = {
    ...record.recipe,
    ...(task === "multilabel" ? { labels: targets } : { targets, task }),
    use,
    ignore: [...columns.keys()].filter((name) => !use.includes(name) && !targets.includes(name)),
  };
  return { model, table: left.size > 0 ? selectRows(whole, kept) : whole, settings };
}
