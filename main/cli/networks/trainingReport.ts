import { countOf } from "../../../core/base";
import type { ClassMetrics, Metrics, ModelOutput, TrainResult } from "../../../core/learning";
import { figuresOf } from "../../../core/learning";
import { formatTable, type TableCell } from "../output";

const LARGEST_CONFUSION = 15;

type Report = Omit<TrainResult, "model" | "evaluation">;

const rounded = (value: unknown): TableCell => {
  if (typeof value !== "number") return null;
  return Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4));
};

export function describeTraining(report: Report, output: ModelOutput, judgedRows: number): string {
  const { task, targets, inputs, kind, structure, recipe, metrics, baseline, rmsError } = report;
  const subject = targets.length > 4 ? countOf(targets.length, "column") : targets.join(", ");
  const speed = `${countOf(Math.round(report.rowsPerSecond), "row")} a second`;
  const time = `${report.seconds.toFixed(2)} s`;
  const kept =
    report.bestEpoch < report.epochs ? `, of which epoch ${report.bestEpoch} was kept` : "";
  const summary = [
    `Task: ${task} of ${subject}, from ${countOf(inputs.length, "column")}`,
    `${kind}: ${structure.replaceAll("–", "-")}, trained by ${recipe.algorithm} on ${countOf(report.trainingRows, "row")}`,
    report.epochs > 0
      ? `Training: ${countOf(report.epochs, "epoch")}${kept} (${time}, ${speed})`
      : `Training: ${time}`,
    ...(rmsError === undefined ? [] : [`RMS error in training: ${rounded(rmsError)}`]),
    ...(output.task === "classification" && output.positive
      ? [
          `Cut-off: ${output.classes[output.positive.index]} from a score of ${output.positive.cutoff}`,
        ]
      : []),
  ].join("\n");
  if (!metrics || !baseline)
    return `${summary}\n\nNo rows were held out, so the model is not judged.`;
  const where = { holdout: "held out", folds: "in folds", test: "of the test file", none: "" };
  const heading = `On ${countOf(judgedRows, "row")} ${where[report.judgedOn]}, beside a baseline that ignores the inputs:`;
  return [summary, heading, comparison(metrics, baseline), ...details(metrics)].join("\n\n");
}

function comparison(metrics: Metrics, baseline: Metrics): string {
  const rows = figuresOf(metrics).map(({ key, meaning }) => [
    key,
    ...[metrics, baseline].map((figures) => rounded(Reflect.get(figures, key))),
    meaning,
  ]);
  return formatTable(["", "model", "baseline", ""], rows);
}

function details(metrics: Metrics): string[] {
  if ("targets" in metrics) {
    const rows = metrics.targets.map(({ target, rmse, mae, r2 }) => [
      target,
      ...[rmse, mae, r2].map(rounded),
    ]);
    return rows.length > 1 ? [formatTable(["target", "rmse", "mae", "r2"], rows)] : [];
  }
  const rows = ("labels" in metrics ? metrics.labels : metrics.classes).map((one) => [
    "label" in one ? one.label : String(one.class),
    one.support,
    ...[one.precision, one.recall, one.f1].map(rounded),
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
