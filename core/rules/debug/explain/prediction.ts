import { Random } from "../../../base/random";
import type { Json } from "../../runtime/outside";
import type { ModelValue } from "../../runtime/values";
import type { PredictionView } from "../views";

const PREDICTIONS_SPENT = 2_000;

/** What a model may offer beyond what rules need. */
interface Explainable {
  typical?: Record<string, number | string>;
  filledIn?(row: unknown[]): { column: string }[];
}

/**
 * A prediction with each input's share in the move from a typical row's score: its Shapley value,
 * estimated by changing the inputs from typical to actual in several orders.
 */
export function explainPrediction(
  model: ModelValue,
  values: Json[],
  wanted?: string,
): PredictionView {
  const predictor: ModelValue["predictor"] & Explainable = model.predictor;
  const { columns, typical } = predictor;
  const usual = columns.map((column) =>
    typical && Object.hasOwn(typical, column) ? typical[column] : null,
  );
  const { prediction, scores } = predictor.predict(values);
  const [best] = Object.entries(scores).reduce((most, each) => (each[1] > most[1] ? each : most));
  const score =
    [wanted, String(prediction)].find(
      (name) => name !== undefined && Object.hasOwn(scores, name),
    ) ?? best;
  const scoreOf = (row: unknown[]): number => predictor.predict(row).scores[score];
  const typicalScore = scoreOf(usual);

  const moved = columns.flatMap((_, at) => (values[at] === usual[at] ? [] : [at]));
  const orders = 2 * Math.max(1, Math.min(50, Math.floor(PREDICTIONS_SPENT / 2 / moved.length)));
  const effects = columns.map(() => 0);
  const random = new Random(1);
  for (let order = 0; order < orders; order++) {
    const row: unknown[] = [...usual];
    let before = typicalScore;
    for (const at of order % 2 === 0 ? random.shuffle(moved) : moved.reverse()) {
      row[at] = values[at];
      const after = scoreOf(row);
      effects[at] += (after - before) / orders;
      before = after;
    }
  }
  const filled = new Set(predictor.filledIn?.(values).map(({ column }) => column));
  const inputs = columns
    .map((name, at) => ({
      name,
      value: values[at],
      typical: usual[at],
      filledIn: filled.has(name),
      effect: effects[at],
    }))
    .sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  return { model: model.name, prediction: prediction as Json, scores, score, typicalScore, inputs };
}
