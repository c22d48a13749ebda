import { columnMaker } from "../../analytics";
import { countTo, spacedName } from "../../base";
import { rawColumnsOf } from "../../data";
import type { Model } from "../../learning";
import {
  chooseClass,
  columnOf,
  forwardOf,
  GapTally,
  plainScorer,
  valueColumns,
  scoreNames,
  toPrediction,
  toScores,
  watchOf,
} from "../../learning";
import type { Json } from "../../rules";
import { type Batch, type Field, fieldOf, findField, withFields } from "../batch";
import { liveHistory } from "./history";
import type { Report, Stage } from "./stage";

/** Adds `prediction` and a `score_CLASS` for each class or label, or the same named after `as`. */
export function modelStage(model: Model, as: string | undefined, report: Report): Stage {
  const { inputs, output } = model;
  const infos = inputs.map(columnOf);
  const needs = rawColumnsOf(infos).map(({ name }) => name);
  let current: Batch;
  const { earlier, memory } = liveHistory(report, () => current);
  const prepare = infos.map((info) => columnMaker(info, earlier));
  const scorer = plainScorer(model, forwardOf(model));
  const gaps = new GapTally(inputs);
  const watch = watchOf(model);
  const predicted = as || "prediction";
  const scored = (output.task === "regression" ? [] : scoreNames(output)).map(
    (name) => `${as ? `${as}_` : ""}score_${name}`,
  );
  const decide = (scores: number[]): Json =>
    output.task === "classification"
      ? output.classes[chooseClass(scores, output)]
      : toPrediction(output, scores).prediction;

  return {
    needs,
    takesSpaced: true,
    adds: [predicted, ...scored],
    memory,
    alarms: () => watch.alarms(),
    summary: () => [...gaps.notices, ...watch.notices()],
    process(batch) {
      const { length } = batch.rows;
      current = batch;
      // A project's table holds its derived columns already.
      const held = infos.flatMap(({ name }) => (batch.fields.has(name) ? [name] : []));
      const given = [...new Set([...needs, ...held])].map((name) => {
        const spaced = batch.fields.has(name) ? undefined : spacedName(name, batch.fields.keys());
        return { ...findField(batch, spaced ?? name).column(), name };
      });
      const rows = { rowCount: length, rowNumbers: batch.rows, columns: given };
      const columns = prepare.map((column) => column(rows));
      const values = valueColumns(inputs, columns);
      const predictions = new Array<Json>(length);
      const scores = scored.map(() => new Float64Array(length));
      gaps.add(columns);
      watch.addColumns(values);
      for (let first = 0; first < length; first += scorer.capacity) {
        const count = Math.min(scorer.capacity, length - first);
        const outputsAt = scorer.run(countTo(count, first), values);
        for (let row = first; row < first + count; row++) {
          const ofRow = toScores(output, outputsAt(row - first));
          predictions[row] = decide(ofRow);
          for (let at = 0; at < scores.length; at++) scores[at][row] = ofRow[at];
        }
      }
      return withFields(batch, [
        [predicted, fieldOf(predicted, predictions)],
        ...scored.map((name, at): [string, Field] => [name, fieldOf(name, scores[at])]),
      ]);
    },
  };
}
