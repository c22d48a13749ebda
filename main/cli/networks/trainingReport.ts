import { countOf } from "../../../core/base";
import type { ClassMetrics, Metrics, ModelOutput, TrainResult } from "../../../core/learning";
import {
  candidateTable,
  coefficientTable,
  costsIn,
  describeBaseline,
  describeCosts,
  type OutputTable,
} from "../../../core/learning";
import { formatTable } from "../output";
import { breakdownTable, comparison, rounded } from "./figureTables";

const LARGEST_CONFUSION = 15;

type Report = Omit<TrainResult, "model" | "evaluation">;

export function describeTraining(report: Report, output: ModelOutput, judgedRows: number): string {
  const { task, targets, inputs, kind, structure, recipe, metrics, baseline, rmsError } = report;
  const { split, intervals, worseThanBaseline, breakdown } = report;
  const subject = targets.length > 4 ? countOf(targets.length, "column") : targets.join(", ");
  const speed = `${countOf(Math.round(report.rowsPerSecond), "row")} a second`;
  const time = `${report.seconds.toFixed(2)} s`;
  const { step = "epoch", search, candidates, penalty } = report;
  const kept =
    report.bestEpoch < report.epochs ? `, of which ${step} ${report.bestEpoch} was kept` : "";
  const story = [
    `Task: ${task} of ${subject}, from ${countOf(inputs.length, "column")}`,
    `${kind}: ${structure.replaceAll("–", "-")}, trained by ${recipe.algorithm} on ${countOf(report.trainingRows, "row")}`,
    report.epochs > 0 && !candidates
      ? `Training: ${countOf(report.epochs, step)}${kept} (${time}, ${speed})`
      : `Training: ${time}`,
    ...(search ? [describeSearch(search)] : []),
    ...(penalty === undefined ? [] : [`Penalty: ${rounded(penalty)}`]),
    ...(rmsError === undefined ? [] : [`RMS error in training: ${rounded(rmsError)}`]),
    ...(output.task === "classification" && output.positive
      ? [
          `Cut-off: ${output.classes[output.positive.index]} from a score of ${output.positive.cutoff}`,
        ]
      : []),
    ...(costsIn(output).length > 0 ? [`Costs: ${describeCosts(costsIn(output))}`] : []),
    ...(["test", "none"].includes(split.kind) ? [] : [`Split: ${split.reason}`]),
  ].join("\n");
  const tables = [candidateTable(report), coefficientTable(task, report.coefficients)];
  const summary = [story, ...tables.flatMap((table) => (table ? [tableText(table)] : []))].join(
    "\n\n",
  );
  if (!metrics || !baseline || !intervals || !worseThanBaseline)
    return `${summary}\n\n${split.kind === "none" ? "No rows were held out" : "No row is new to it"}, so the model is not judged.`;
  const where = { holdout: "held out", folds: "in folds", test: "of the test file", none: "" };
  const heading = `On ${countOf(judgedRows, "row")} ${where[report.judgedOn]}, ${describeBaseline(split)}:`;
  return [
    summary,
    heading,
    comparison({ metrics, baseline, intervals, worseThanBaseline }),
    ...details(metrics),
    ...breakdown.map(breakdownTable),
  ].join("\n\n");
}

function describeSearch({ trials, isBetter }: NonNullable<Report["search"]>): string {
  const outcome = isBetter
    ? "one was clearly better, and was used"
    : "none was clearly better, so the settings stay";
  return `Search: ${countOf(trials, "trial")}; ${outcome}`;
}

function tableText({ title, hint, header, rows }: OutputTable): string {
  const figures = [...header.keys()].slice(1);
  return `${title}. ${hint}\n\n${formatTable(header, rows, figures)}`;
}

function details(metrics: Metrics): string[] {
  if ("targets" in metrics) {
    const rows = metrics.targets.map(({ target, rmse, mae, r2 }) => [
      target,
      ...[rmse, mae, r2].map((value) => rounded(value)),
    ]);
    return rows.length > 1 ? [formatTable(["target", "rmse", "mae", "r2"], rows)] : [];
  }
  const rows = ("labels" in metrics ? metrics.labels : metrics.classes).map((one) => [
    "label" in one ? one.label : String(one.class),
    one.support,
    ...[one.precision, one.recall, one.f1].map((value) => rounded(value)),
  ]);
  const table = formatTable(
    ["labels" in metrics ? "label" : "class", "rows", "precision", "recall", "f1"],
    rows,
  );
  return "confusion" in metrics && rows.length <= LARGEST_CONFUSION
    ? [table, confusion(metrics)]
    : [table];
}

function confusion({ classes, confusion: counts }: ClassMetrics): string {
  const names = classes.map((one) => String(one.class));
  return formatTable(
    ["actual \\ predicted", ...names],
    counts.map((row, at) => [names[at], ...row]),
  );
}
