import { formatNumber } from "../../base/numberText";
import type { TrainingRecord } from "./trainingRecord";

export type RunLine<Run = TrainingRecord> = [title: string, read: (run: Run) => string];

const MOST_RATES = 4;

export const formatTime = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** How a run was made. */
export const RUN_SETTINGS: RunLine[] = [
  ["Data", ({ data }) => data.name],
  ["Data as of", ({ data }) => (data.createdAt ? formatTime(data.createdAt) : "–")],
  ["Judged on", judgedOn],
  ["Training rows", ({ report }) => formatNumber(report.trainingRows)],
  ["Input columns", ({ report }) => formatNumber(report.inputs.length)],
  ["Began from", ({ continued }) => (continued ? "earlier weights" : "random weights")],
  ["Trainer", ({ report }) => report.recipe.algorithm],
  [
    "Hidden layers",
    ({ report: { recipe } }) =>
      recipe.hidden.length > 0 ? `${recipe.hidden.join(", ")} ${recipe.activation}` : "none",
  ],
  ["Learning rate", rates],
  ["Momentum", ({ report }) => formatNumber(report.recipe.momentum)],
  ["Weight decay", ({ report }) => formatNumber(report.recipe.decay)],
  ["Batch", ({ report }) => formatNumber(report.recipe.batch)],
  ["Balanced", ({ report }) => (report.recipe.balance ? "yes" : "no")],
  ["Cut-off", ({ settings }) => describeCutoff(settings) ?? "none"],
  ["Seed", ({ report }) => String(report.recipe.seed)],
  ["Epochs", ({ report }) => formatNumber(report.epochs)],
];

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

function rates({ report }: TrainingRecord): string {
  const all = [report.recipe.rate, ...report.history.map(({ rate }) => rate)];
  return [...new Set(all.map((rate) => formatNumber(rate)))].slice(0, MOST_RATES).join(" → ");
}
