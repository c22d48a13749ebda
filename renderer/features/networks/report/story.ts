import { countOf } from "../../../../core/base/words";
import type { Run } from "../../../../main/store/models";
import { formatNumber } from "../../../ui/numbers";

export function describeJudging({ report, settings, test, continued }: Run): string {
  const baseline = "beside a baseline that ignores the inputs";
  const rows = settings.split === "ordered" ? "the last rows" : "other rows";
  return {
    holdout: `Judged on ${rows}, which ${continued ? "this run" : "it"} never saw, ${baseline}.`,
    folds: `Judged by ${settings.folds}-fold cross-validation, ${baseline}.`,
    test: `Judged on ${test?.name}, ${baseline}.`,
    none: "No rows were held out, so nothing shows how well it does on new ones.",
  }[report.judgedOn];
}

export function describeLearning({ epochs, bestEpoch, seconds }: Run["report"]): string {
  return `${countOf(epochs, "epoch")} in ${formatNumber(seconds, 2)} s; the dot marks epoch ${bestEpoch}, which was kept.`;
}
