import type { Notice } from "../../base/notices";
import { formatNumber } from "../../base/numberText";
import { countOf } from "../../base/words";
import type { Metrics } from "../evaluation/metrics";
import type { NamedField, Recipe } from "../kinds/kind";
import type { KindSettings } from "../kinds/kinds";
import type { EpochRecord } from "../training/course";
import type { TrainingSettings } from "../training/settings";

/** As much of a stored run of training as is put into words. Times are milliseconds since 1970. */
export interface TrainingRecord {
  endedAt: number;
  data: { name: string; createdAt?: number };
  test?: { name: string };
  settings: TrainingSettings;
  continued: boolean;
  edited: boolean;
  report: {
    inputs: string[];
    recipe: Recipe<KindSettings>;
    trainingRows: number;
    epochs: number;
    bestEpoch: number;
    history: EpochRecord[];
    seconds: number;
    judgedOn: "holdout" | "folds" | "test" | "none";
    metrics: Metrics | null;
    baseline: Metrics | null;
    notices: Notice[];
  };
}

export const LOSS_MEANING =
  "Loss is how wrong the model is. Validation rows are not trained on: when their loss stops falling, the model has learnt what it can.";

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

const MOST_RATES = 4;

export const formatTime = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** How a run was made. `fields` are the settings of its kind. */
export function runSettings(
  run: TrainingRecord,
  fields: readonly NamedField[],
): [title: string, text: string][] {
  const { data, report, settings, continued } = run;
  const { recipe } = report;
  const own = fields.filter(({ only = recipe.algorithm }) => only === recipe.algorithm);
  return [
    ["Data", data.name],
    ["Data as of", data.createdAt ? formatTime(data.createdAt) : "–"],
    ["Judged on", judgedOn(run)],
    ["Training rows", formatNumber(report.trainingRows)],
    ["Input columns", formatNumber(report.inputs.length)],
    ["Began from", continued ? "an earlier run" : "nothing"],
    ["Trainer", recipe.algorithm],
    ...own.map(({ name, label }): [string, string] => [
      label,
      name === "rate" ? rates(report) : formatSetting(Reflect.get(recipe, name)),
    ]),
    ["Balanced", recipe.balance ? "yes" : "no"],
    ["Cut-off", describeCutoff(settings) ?? "none"],
    ["Seed", String(recipe.seed)],
    ...(report.epochs > 0 ? [["Epochs", formatNumber(report.epochs)] as [string, string]] : []),
  ];
}

export function formatSetting(value: unknown): string {
  if (Array.isArray(value)) return value.join(", ") || "none";
  return typeof value === "number" ? formatNumber(value) : String(value);
}

export function describeCutoff({
  cutoff,
  positive,
}: TrainingRecord["settings"]): string | undefined {
  if (cutoff === undefined) return undefined;
  return positive === undefined ? String(cutoff) : `${cutoff} for ${positive}`;
}

function judgedOn({ report, settings, test }: TrainingRecord): string {
  return {
    holdout: report.recipe.split === "ordered" ? "the last rows" : "random rows",
    folds: `${settings.folds} folds`,
    test: test?.name ?? "another table",
    none: "nothing",
  }[report.judgedOn];
}

/** The rate may have been changed while it trained. */
function rates({ recipe, history }: TrainingRecord["report"]): string {
  const all = [recipe.rate, ...history.map(({ rate }) => rate)];
  return [...new Set(all.map((rate) => formatNumber(rate)))].slice(0, MOST_RATES).join(" → ");
}
