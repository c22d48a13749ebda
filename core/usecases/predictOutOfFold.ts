import { countOf, notice, type Notice } from "../base";
import type { BlockSource, Table } from "../data";
import type { Model, OutOfFoldOptions, Upbringing } from "../learning";
import { learntScoreReplacer } from "../learning";
import { predictData, type PredictOptions, type Scoring } from "./predict";

/**
 * `predictData`, in which each row that the model learnt from gets the scores of a model trained
 * alike without it. `upbringing` is asked for only if there are such rows.
 */
export function predictOutOfFold(
  model: Model,
  data: Table | BlockSource,
  upbringing: () => Promise<Upbringing | undefined>,
  options: PredictOptions & OutOfFoldOptions = {},
): Scoring {
  const replace = learntScoreReplacer(model, upbringing, options);
  let replaced: number | undefined;
  const scored = predictData(model, data, {
    ...options,
    async amend(block) {
      const count = await replace(block);
      if (count !== undefined) replaced = (replaced ?? 0) + count;
    },
  });
  function notices(): Notice[] {
    if (replaced === undefined) return scored.notices();
    const others = scored.notices().filter(({ code }) => code !== "seen-rows");
    if (replaced === 0) return others;
    const reasons =
      options.reasons === undefined ? "" : " Their reasons are those of the model itself.";
    const message = `${countOf(replaced, "row")} of its training table got out-of-fold scores: those of models trained alike without them, which are what new rows would get.${reasons}`;
    return [notice("out-of-fold", message), ...others];
  }
  return { ...scored, notices };
}
