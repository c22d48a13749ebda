import type { Dataset } from "../dataset/dataset";
import { type RowEncoder, rowEncoder } from "../dataset/encodeRows";
import { evaluate, type Evaluation } from "../evaluation/evaluation";
import { plainScorer, type Scorer, scoreWith } from "../evaluation/scorer";
import { kindOf } from "../kinds/kinds";
import { type Forward, type Predictor, predictorWith } from "../predict/predictor";
import type { Model } from "./model";

// A model's answers, whatever its kind.

export function forwardOf(model: Model): Forward {
  return kindOf(model.algorithm).forward(model);
}

export function createPredictor(model: Model): Predictor {
  return predictorWith(model, forwardOf(model));
}

/** The kind's fastest: for reports, where speed counts most. */
export function scorerOf(model: Model): Scorer {
  return kindOf(model.algorithm).scorer?.(model) ?? plainScorer(model, forwardOf(model));
}

export async function scoreRows(
  model: Model,
  encode: RowEncoder,
  rows: Int32Array,
): Promise<Float64Array> {
  const scorer = scorerOf(model);
  const scores = await scoreWith(scorer, model.output, encode, rows);
  scorer.close?.();
  return scores;
}

/** The model's answers for some rows of a dataset, beside the right ones. */
export async function evaluateModel(
  model: Model,
  dataset: Dataset,
  rows: Int32Array,
): Promise<Evaluation> {
  const scores = await scoreRows(model, rowEncoder(model.inputs, dataset.columns), rows);
  return evaluate(dataset, rows, model.output, scores);
}
