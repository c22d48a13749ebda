import { countOf, notice } from "../base";
import type { Table } from "../data";
import type { Model, OutOfFoldOptions, Upbringing } from "../learning";
import { replaceLearntScores } from "../learning";
import { type PredictOptions, predictTable } from "./predict";

/**
 * `predictTable`, in which each row that the model learnt from gets the scores of a model trained
 * alike without it. `upbringing` is asked for only if there are such rows.
 */
export async function predictOutOfFold(
  model: Model,
  table: Table,
  upbringing: () => Promise<Upbringing | undefined>,
  options: PredictOptions & OutOfFoldOptions = {},
): ReturnType<typeof predictTable> {
  let replaced = undefined as number | undefined;
  const scored = await predictTable(model, table, {
    ...options,
    async amend(values, scores) {
      replaced = await replaceLearntScores(model, { table, values, scores }, upbringing, options);
    },
  });
  if (replaced === undefined) return scored;
  const others = scored.notices.filter(({ code }) => code !== "seen-rows");
  if (replaced === 0) return { ...scored, notices: others };
  const reasons = scored.reasons ? " Their reasons are those of the model itself." : "";
  const message = `${countOf(replaced, "row")} of its training table got out-of-fold scores: those of models trained alike without them, which are what new rows would get.${reasons}`;
  return { ...scored, notices: [notice("out-of-fold", message), ...others] };
}
