import { withoutFlags } from "../../../../core/base/flags";
import { type Html, markup, page, type Part, table } from "../../../../core/base/html";
import { countOf } from "../../../../core/base/words";
import type { CurvePoint } from "../../../../core/networks/evaluation/curves";
import type { Metrics } from "../../../../core/networks/evaluation/metrics";
import { figuresOf, formatFigure } from "../../../../core/networks/wording/figures";
import { outputTable } from "../../../../core/networks/wording/outputRows";
import { formatTime, RUN_SETTINGS } from "../../../../core/networks/wording/runSettings";
import {
  describeJudging,
  describeLearning,
  LOSS_MEANING,
} from "../../../../core/networks/wording/story";
import type { Run } from "../../../../main/store/models";
import { formatNumber } from "../../../ui/numbers";
import { linesOfRun } from "../lossChart";
import { CHART_STYLE, type Series, svgChart } from "./svgChart";

const LARGEST_CONFUSION = 20;
const EDITED =
  "Weights were changed by hand afterwards. This report is about the model as it was trained.";

/** What is drawn for one class, label or target. */
export type OutputChart = { name: string } & (
  { curve: CurvePoint[] } | { fit: { x: number; y: number }[] }
);

/** A run's figures, curves and settings as one page. */
export function reportPage(name: string, run: Run, charts: OutputChart[]): string {
  const { report } = run;
  const warnings = [...(run.edited ? [EDITED] : []), ...report.warnings.map(withoutFlags)];
  const body = [
    markup`<p>Predicts ${report.targets.join(", ")}. Trained on ${countOf(report.trainingRows, "row")} of ${run.data.name}, ${formatTime(run.endedAt)}. ${describeJudging(run)}</p>`,
    warnings.length > 0 && markup`<ul>${warnings.map((text) => markup`<li>${text}</li>`)}</ul>`,
    report.metrics ? results(report.metrics, report.baseline) : undefined,
    charts.map(outputSection),
    section("Learning", `${describeLearning(report)} ${LOSS_MEANING}`, learningChart(report)),
    section(
      "Settings",
      `The network's layers are ${report.shape.join("–")}.`,
      table(
        [],
        RUN_SETTINGS.map(([title, read]) => [title, read(run)]),
      ),
    ),
    markup`<h2>Inputs</h2>${table(
      [],
      report.inputs.map((input) => [input]),
    )}`,
  ];
  return page(`Model report: ${name}`, body, CHART_STYLE);
}

function section(title: string, hint: string, content: Part): Html {
  return markup`<h2>${title}</h2><p><small>${hint}</small></p>${content}\n`;
}

function results(metrics: Metrics, baseline: Metrics | null): Part {
  const figures = figuresOf(metrics).map((figure) => [
    figure.label,
    markup`<b>${formatFigure(figure, metrics)}</b>`,
    formatFigure(figure, baseline),
    markup`<small>${figure.meaning}</small>`,
  ]);
  const each = outputTable(metrics);
  return [
    markup`<h2>Figures</h2>${table(["Figure", "Model", "Baseline", "Meaning"], figures)}`,
    each && section(each.title, each.hint, table(each.header, each.rows)),
    "confusion" in metrics && metrics.classes.length <= LARGEST_CONFUSION && confusion(metrics),
  ];
}

function confusion({ classes, confusion: counts }: Extract<Metrics, { confusion: unknown }>): Html {
  const names = classes.map((each) => String(each.class));
  const rows = counts.map((row, at) => [names[at], ...row.map((count) => formatNumber(count))]);
  const hint = "Rows by their actual class (down) and predicted class (across).";
  return section("Confusion matrix", hint, table(["Actual", ...names], rows));
}

function outputSection(chart: OutputChart): Html {
  if ("fit" in chart) {
    const actual = chart.fit.map(({ x }) => x);
    const ends = [Math.min(...actual), Math.max(...actual)].map((end) => ({ x: end, y: end }));
    const title = `Predicted against actual: ${chart.name}`;
    const picture = svgChart(title, { x: "Actual", y: "Predicted" }, [
      { points: chart.fit, shape: "dots" },
      { points: ends, shape: "guide" },
    ]);
    return section(title, "A perfect model would put every row on the dashed line.", picture);
  }
  const roc = chart.curve.map((point) => ({ x: point.falsePositiveRate, y: point.recall }));
  const precision = chart.curve.map((point) => ({ x: point.recall, y: point.precision }));
  const base = chart.curve.at(-1)?.precision ?? 0;
  const guide = (from: number, to: number): Series => ({
    points: [
      { x: 0, y: from },
      { x: 1, y: to },
    ],
    shape: "guide",
  });
  return section(
    `Cut-offs for ${chart.name}`,
    "A lower cut-off finds more true cases and raises more false alarms. The dashed lines are chance.",
    [
      svgChart("ROC curve", { x: "False alarms", y: "Recall" }, [
        guide(0, 1),
        { points: [{ x: 0, y: 0 }, ...roc], shape: "line" },
      ]),
      svgChart("Precision-recall curve", { x: "Recall", y: "Precision" }, [
        guide(base, base),
        { points: precision, shape: "line" },
      ]),
    ],
  );
}

function learningChart({ history, bestEpoch }: Run["report"]): Html {
  const series = linesOfRun(history, bestEpoch).flatMap(({ label, loss, kept }, at): Series[] => {
    const points = history.map((record) => ({ x: record.epoch, y: record[loss] ?? NaN }));
    const color = at === 0 ? 0 : 1;
    return [
      { points, shape: "line", color, label },
      { points: points.filter(({ x }) => x === kept), shape: "mark", color },
    ];
  });
  return svgChart("Loss by epoch", { x: "Epoch", y: "Loss" }, series);
}
