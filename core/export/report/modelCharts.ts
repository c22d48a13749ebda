import type { Html, Part } from "../../base/html";
import { curveOf, fitPoints } from "../../learning/evaluation/curves";
import type { Evaluation } from "../../learning/evaluation/evaluation";
import type { Metrics } from "../../learning/evaluation/metrics";
import { type ModelOutput, scoreNames } from "../../learning/model/model";
import { usualPositive } from "../../learning/wording/figures";
import { linesOfRun, type Run } from "../../learning/wording/runs";
import { subsection } from "./layout";
import { type Series, svgChart } from "./svgChart";

const MOST_CHARTED = 12;

/** A chart or two for each class, label or target. */
export function outputCharts(output: ModelOutput, metrics: Metrics, evaluation: Evaluation): Part {
  const names = scoreNames(output);
  const chart = output.task === "regression" ? fitChart : cutoffCharts;
  return chartedOutputs(output, metrics).map((index) => chart(names[index], evaluation, index));
}

/** Of two classes only the positive one, whose curves say it all; and none that has no rows. */
function chartedOutputs(output: ModelOutput, metrics: Metrics): number[] {
  const all = [...scoreNames(output).keys()];
  if ("classes" in metrics && output.task === "classification" && all.length === 2)
    return [output.positive?.index ?? usualPositive(metrics.classes.slice(0, 2))];
  const each = "targets" in metrics ? [] : "classes" in metrics ? metrics.classes : metrics.labels;
  return all.filter((at) => each[at]?.support !== 0).slice(0, MOST_CHARTED);
}

function fitChart(name: string, evaluation: Evaluation, index: number): Html {
  const points = fitPoints(evaluation, index);
  const actual = points.map(({ x }) => x);
  const ends = [Math.min(...actual), Math.max(...actual)].map((end) => ({ x: end, y: end }));
  const title = `Predicted against actual: ${name}`;
  return subsection({
    title,
    hint: "A perfect model would put every row on the dashed line.",
    content: svgChart(title, { x: "Actual", y: "Predicted" }, [
      { points, shape: "dots" },
      { points: ends, shape: "guide" },
    ]),
  });
}

function cutoffCharts(name: string, evaluation: Evaluation, index: number): Html {
  const curve = curveOf(evaluation, index);
  const roc = curve.map((point) => ({ x: point.falsePositiveRate, y: point.recall }));
  const precision = curve.map((point) => ({ x: point.recall, y: point.precision }));
  const base = curve.at(-1)?.precision ?? 0;
  const guide = (from: number, to: number): Series => ({
    points: [
      { x: 0, y: from },
      { x: 1, y: to },
    ],
    shape: "guide",
  });
  return subsection({
    title: `Cut-offs for ${name}`,
    hint: "A lower cut-off finds more true cases and raises more false alarms. The dashed lines are chance.",
    content: [
      svgChart("ROC curve", { x: "False alarms", y: "Recall" }, [
        guide(0, 1),
        { points: [{ x: 0, y: 0 }, ...roc], shape: "line" },
      ]),
      svgChart("Precision-recall curve", { x: "Recall", y: "Precision" }, [
        guide(base, base),
        { points: precision, shape: "line" },
      ]),
    ],
  });
}

/** The epoch that was kept is marked on the line that chose it. */
export function learningChart({ history, bestEpoch }: Run["report"]): Html {
  const lines = linesOfRun(history).map(({ label, loss, color }): Series => {
    const points = history.map((record) => ({ x: record.epoch, y: record[loss] ?? NaN }));
    return { points, shape: "line", color, label };
  });
  const { points, color } = lines.at(-1)!;
  const kept: Series = { points: points.filter(({ x }) => x === bestEpoch), shape: "mark", color };
  return svgChart("Loss by epoch", { x: "Epoch", y: "Loss" }, [...lines, kept]);
}
