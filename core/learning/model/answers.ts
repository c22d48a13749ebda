import { type Column, numberColumn, textColumn } from "../../data";
import type { Dataset } from "../dataset/dataset";
import { valueColumns } from "../dataset/modelData";
import { DriftWatch } from "../drift/driftWatch";
import {
  columnIn,
  decide,
  evaluate,
  type Evaluation,
  plainScorer,
  type Scorer,
  scoreWith,
} from "../evaluation/evaluation";
import { kindOf } from "../kinds/kinds";
import {
  type Effects,
  type Forward,
  type Predictor,
  predictorWith,
  type Watch,
} from "../predict/predictor";
import { effectsBy } from "../reasons/effects";
import { type Model, type ModelOutput, scoreNames } from "./model";
import { SeenTally } from "./seenRows";

export function forwardOf(model: Model): Forward {
  return kindOf(model.algorithm).forward(model);
}

export function effectsOf(model: Model): Effects {
  return effectsBy(kindOf(model.algorithm), model);
}

/** What has its say about the rows that `predict`, rules and agents ask the model about. */
export function watchOf(model: Model): Watch {
  const [drift, seen] = [new DriftWatch(model.inputs), new SeenTally(model)];
  return {
    add: (values) => (drift.add(values), seen.add(values)),
    addColumns: (columns) => (drift.addColumns(columns), seen.addColumns(columns)),
    alarms: () => drift.alarms(),
    notices: () => [...seen.notices, ...drift.notices()],
  };
}

export function createPredictor(model: Model): Predictor {
  const predictor = predictorWith(model, forwardOf(model), () => effectsOf(model));
  return { ...predictor, watch: () => watchOf(model) };
}

/** A model as rules take it, so that running rules without one loads no kind of model. */
export interface ReadyModel {
  model: Model;
  predictor: Predictor;
}

export function readyModel(model: Model): ReadyModel {
  return { model, predictor: createPredictor(model) };
}

/** The kind's fastest: for reports, where speed counts most. */
export function scorerOf(model: Model): Scorer {
  return kindOf(model.algorithm).scorer?.(model) ?? plainScorer(model, forwardOf(model));
}

export async function scoreRows(
  model: Model,
  columns: readonly Float64Array[],
  rows: Int32Array,
): Promise<Float64Array> {
  const scorer = scorerOf(model);
  const scores = await scoreWith(scorer, model.output, columns, rows);
  scorer.close?.();
  return scores;
}

/** The model's answers for some rows of a dataset, beside the right ones. */
export async function evaluateModel(
  model: Model,
  dataset: Dataset,
  rows: Int32Array,
): Promise<Evaluation> {
  const scores = await scoreRows(model, valueColumns(model.inputs, dataset.columns), rows);
  return evaluate(dataset, rows, model.output, scores);
}

/** The predictions and the scores as columns of a table. */
export function predictionColumns(output: ModelOutput, scores: Float64Array): Column[] {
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
