import { countOf } from "../../base/words";
import { formatNumber } from "../../base/numberText";
import type { TrainingRecord } from "./trainingRecord";

export const LOSS_MEANING =
  "Loss is how wrong the network is. Validation rows are not trained on: when their loss stops falling, the network has learnt what it can.";

export function describeJudging({ report, settings, test, continued }: TrainingRecord): string {
  const baseline = "beside a baseline that ignores the inputs";
  const rows = settings.split === "ordered" ? "the last rows" : "other rows";
  return {
    holdout: `Judged on ${rows}, which ${continued ? "this run" : "it"} never saw, ${baseline}.`,
    folds: `Judged by ${settings.folds}-fold cross-validation, ${baseline}.`,
    test: `Judged on ${test?.name}, ${baseline}.`,
    none: "No rows were held out, so nothing shows how well it does on new ones.",
  }[report.judgedOn];
}

export function describeLearning({ epochs, bestEpoch, seconds }: TrainingRecord["report"]): string {
  return `${countOf(epochs, "epoch")} in ${formatNumber(seconds, 2)} s; the dot marks epoch ${bestEpoch}, which was kept.`;
}
