import { countOf, formatNumber } from "../../base";
import type { NamedField } from "../kinds/kind";
import type { Cost } from "../model/cutoff";
import type { ModelOutput } from "../model/model";
import type { SplitReport } from "../training/arrangement";
import type { EpochRecord } from "../training/course";
import type { TrainingSettings } from "../training/settings";
import type { TrainResult } from "../training/trainTable";

/** A version of a table. Its name is kept for when the table is deleted. */
export interface DataVersion {
  item: number;
  version: number;
  name: string;
  /** When the version was made, in milliseconds since 1970. */
  createdAt?: number;
}

/** How a model was trained, and how well it did. Later edits of the model keep the record. */
export interface Run {
  /** When training ended, in milliseconds since 1970. It tells an item's runs apart. */
  endedAt: number;
  data: DataVersion;
  test?: DataVersion;
  settings: TrainingSettings;
  /** It began from an earlier run's weights. */
  continued: boolean;
  /** Weights were changed by hand afterwards, so the report is no longer about them. */
  edited: boolean;
  report: Omit<TrainResult, "model" | "evaluation" | Later> & Partial<Pick<TrainResult, Later>>;
}

/** What the reports of the first release lack. */
type Later = "split" | "intervals" | "worseThanBaseline" | "reliability" | "breakdown";

export const LOSS_MEANING =
  "Loss is how wrong the model is. Validation rows are not trained on: when their loss stops falling, the model has learnt what it can.";

export function describeBaseline(split?: SplitReport): string {
  const does = split?.baseline === "last-value" ? "repeats the last value" : "ignores the inputs";
  return `beside a baseline that ${does}`;
}

export function describeJudging({ report, settings, test }: Run): string {
  const { split, notices, recipe, judgedOn } = report;
  if (judgedOn === "none")
    return "No rows judged it, so nothing shows how well it does on new ones.";
  const baseline = describeBaseline(split);
  if (judgedOn === "test") return `Judged on ${test?.name}, ${baseline}.`;
  const rows = recipe.split === "ordered" ? "the last rows" : "other rows";
  const how =
    judgedOn === "folds"
      ? `by ${settings.folds}-fold cross-validation`
      : `on ${rows}, which it never saw`;
  const isSaid = notices.some(({ code }) => code.startsWith("split-by-"));
  return `Judged ${how}, ${baseline}.${split && !isSaid ? ` ${split.reason}` : ""}`;
}

/** A kind's word for an epoch, with a capital. */
export const stepTitle = (step = "epoch"): string => step[0].toUpperCase() + step.slice(1);

export function describeLearning(report: Run["report"]): string {
  const { epochs, bestEpoch, step = "epoch", candidates, historyOf } = report;
  const candidate = candidates?.find(({ algorithm }) => algorithm === historyOf);
  const time = formatNumber((candidate ?? report).seconds, 2);
  return `${candidate ? `${candidate.kind}: ` : ""}${countOf(epochs, step)} in ${time} s; the dot marks ${step} ${bestEpoch}, which was kept.`;
}

const MOST_RATES = 4;

export const formatTime = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** How a run was made. `fields` are the settings of its kind. */
export function runSettings(
  run: Run,
  fields: readonly NamedField[],
): [title: string, text: string][] {
  const { data, report, settings, continued } = run;
  const { recipe } = report;
  const valueOf = (name: string): unknown =>
    Reflect.get(recipe, name) ?? (name === "penalty" ? report.penalty : undefined);
  const own = fields.filter(
    ({ name, only = recipe.algorithm }) => only === recipe.algorithm && valueOf(name) !== undefined,
  );
  return [
    ["Data", data.name],
    ["Data as of", data.createdAt ? formatTime(data.createdAt) : "–"],
    ["Judged on", judgedOn(run)],
    ["Training rows", formatNumber(report.trainingRows)],
    ["Input columns", formatNumber(report.inputs.length)],
    ["Began from", continued ? "an earlier run" : "nothing"],
    ["Algorithm", recipe.algorithm],
    ...own.map(({ name, label }): [string, string] => [
      label,
      name === "rate" && !report.candidates ? rates(report) : formatSetting(valueOf(name)),
    ]),
    ["Balanced", recipe.balance ? "yes" : "no"],
    settings.costs?.length
      ? ["Costs", describeCosts(settings.costs)]
      : ["Cut-off", describeCutoff(settings) ?? "none"],
    ["Seed", String(recipe.seed)],
    ...(report.epochs > 0
      ? [[`${stepTitle(report.step)}s`, formatNumber(report.epochs)] as [string, string]]
      : []),
  ];
}

export function formatSetting(value: unknown): string {
  if (Array.isArray(value)) return value.join(", ") || "none";
  if (value === undefined) return "default";
  return typeof value === "number" ? formatNumber(value) : `${value as string}`;
}

export function describeCutoff({ cutoff, positive }: Run["settings"]): string | undefined {
  if (cutoff === undefined) return undefined;
  return positive === undefined ? String(cutoff) : `${cutoff} for ${positive}`;
}

/** The costs that a model stores, by the names of its classes. */
export function costsIn(output: ModelOutput): Exclude<Cost, string>[] {
  if (output.task !== "classification") return [];
  const { classes, costs = [] } = output;
  return costs.map(([actual, predicted, cost]) => ({
    actual: classes[actual],
    predicted: classes[predicted],
    cost,
  }));
}

/** Such as `5 for bad predicted as good`. */
export function describeCosts(costs: readonly Cost[]): string {
  const describe = (each: Cost): string =>
    typeof each === "string"
      ? each
      : `${each.cost} for ${each.actual} predicted as ${each.predicted}`;
  return costs.map(describe).join("; ");
}

function judgedOn({ report, settings, test }: Run): string {
  const by = report.split?.column === undefined ? "" : `, by ${report.split.column}`;
  return {
    holdout: `${report.recipe.split === "ordered" ? "the last rows" : "random rows"}${by}`,
    folds: `${settings.folds} folds${by}`,
    test: test?.name ?? "another table",
    none: "nothing",
  }[report.judgedOn];
}

/** The rate may have been changed while it trained. */
function rates({ recipe, history }: Run["report"]): string {
  const all = [recipe.rate, ...history.map(({ rate }) => rate)];
  return [...new Set(all.map((rate) => formatNumber(rate)))].slice(0, MOST_RATES).join(" → ");
}

export interface LossLine {
  label: string;
  history: EpochRecord[];
  loss: "trainingLoss" | "validationLoss";
  color: number;
  /** An epoch to mark with a dot. */
  kept?: number;
}

/** The training and validation lines of one run. */
export function linesOfRun(history: EpochRecord[], kept?: number): LossLine[] {
  const training: LossLine = { label: "Training", history, loss: "trainingLoss", color: 0 };
  if (typeof history[0]?.validationLoss !== "number") return [{ ...training, kept }];
  return [training, { label: "Validation", history, loss: "validationLoss", color: 1, kept }];
}
