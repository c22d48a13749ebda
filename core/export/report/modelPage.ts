import type { Html, Notice, Part } from "../../base";
import { formatNumber, formatPercent, markup, table } from "../../base";
import { formatDate } from "../../data";
import {
  candidateTable,
  type ClassMetrics,
  coefficientTable,
  costsIn,
  curveOf,
  describeCosts,
  describeLearning,
  type Evaluation,
  figuresOf,
  fitPoints,
  formatFigure,
  kindOf,
  linesOfRun,
  LOSS_MEANING,
  type Metrics,
  type Model,
  type ModelInput,
  type ModelOutput,
  outputTable,
  type Run,
  runSettings,
  scoreNames,
  settingFieldsOf,
  stepTitle,
  usualPositive,
  type Verdict,
} from "../../learning";
import { printFormula } from "../../rules";
import {
  breakdownTable,
  type Compared,
  figureTable,
  headlinesOf,
  reliabilityChart,
} from "./figureParts";
import {
  code,
  fingerprint,
  reportPage,
  type Section,
  type Series,
  shortTable,
  subsection,
  svgChart,
  warningList,
} from "./layout";

const LARGEST_CONFUSION = 20;
const MOST_NAMED = 12;
const LATEST_DATE = 8.64e15;

/** What is known of how well a model does. */
export interface Judgement extends Partial<Verdict> {
  /** Where the figures come from, or why there are none. */
  story: string;
  /** In place of `metrics`, where the model's file is all that there is. */
  recorded?: Model["training"];
  notices: Notice[];
}

interface Subject {
  name: string;
  model: Model;
  /** The text of its file. */
  file: string;
  run?: Run;
}

/** A model's figures, curves, inputs and settings as one page. */
export function modelPage({ name, model, file, run }: Subject, judgement: Judgement): string {
  const { story, metrics, baseline = null, intervals, evaluation, notices } = judgement;
  const { reliability, breakdown = [], recorded } = judgement;
  return reportPage({
    title: `Model report: ${name}`,
    introduction: [markup`<p>${describeOutput(model.output)} ${story}</p>`, warningList(notices)],
    headlines: [
      ...(metrics ? headlinesOf({ metrics, baseline }) : []),
      { value: formatNumber(model.inputs.length), label: "Input columns" },
    ],
    sections: [
      !!metrics && {
        title: "Figures",
        content: [figures({ metrics, baseline, intervals }), breakdown.map(breakdownTable)],
      },
      !!recorded?.figures && { title: "Figures", content: recordedTable(recorded) },
      !!(metrics && evaluation) && {
        title: "Charts",
        content: [
          !!reliability && reliabilityChart(reliability),
          outputCharts(model.output, metrics, evaluation),
        ],
      },
      ...[
        run && candidateTable(run.report),
        coefficientTable(model.output.task, kindOf(model.algorithm).coefficients?.(model)),
      ].map((each) => each && { ...each, content: table(each.header, each.rows) }),
      !!run?.report.epochs && {
        title: "Learning",
        hint: `${describeLearning(run.report)} ${LOSS_MEANING}`,
        content: learningChart(run.report),
      },
      {
        title: "Inputs",
        hint: "The model knows nothing of values unlike those of training.",
        content: shortTable(["Column", "Kind", "In training"], model.inputs, inputCells),
      },
      settings(model, file, run),
    ],
  });
}

function firstFew(names: string[]): string {
  const more = names.length - MOST_NAMED;
  return (
    names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${formatNumber(more)} more` : "")
  );
}

function describeOutput(output: ModelOutput): string {
  const names = firstFew(scoreNames(output));
  if (output.task === "regression") return `Predicts ${names}.`;
  if (output.task === "multilabel") return `Predicts which of these apply: ${names}.`;
  return `Predicts ${output.target}, as one of ${names}.`;
}

function figures(compared: Compared): Part {
  const { metrics } = compared;
  const each = outputTable(metrics);
  return [
    figureTable(compared),
    each && subsection({ ...each, content: table(each.header, each.rows) }),
    "confusion" in metrics && metrics.classes.length <= LARGEST_CONFUSION && confusion(metrics),
  ];
}

function recordedTable({ figures = {}, baseline = {} }: NonNullable<Model["training"]>): Html {
  const rows = figuresOf(figures).map((figure) => [
    figure.label,
    markup`<b>${formatFigure(figure, figures)}</b>`,
    formatFigure(figure, baseline),
    markup`<small>${figure.meaning}</small>`,
  ]);
  return table(["Figure", "Model", "Baseline", "Meaning"], rows);
}

function confusion({ classes, confusion: counts }: ClassMetrics): Html {
  const names = classes.map((each) => String(each.class));
  const rows = counts.map((row, at) => [names[at], ...row.map((count) => formatNumber(count))]);
  return subsection({
    title: "Confusion matrix",
    hint: "Rows by their actual class (down) and predicted class (across).",
    content: table(["Actual", ...names], rows),
  });
}

function inputCells(input: ModelInput): Part[] {
  const derived = input.preparation?.derived;
  const kind = derived ? `${input.type}: ${printFormula(derived.formula)}` : input.type;
  if (input.isForeign) return [input.name, kind, valuesInFile(input)];
  return [input.name, kind, [valuesInTraining(input), input.flagged && "; sometimes missing"]];
}

function valuesInFile(input: ModelInput): string {
  if (input.type === "category") return firstFew(input.categories);
  return input.span
    ? "not known"
    : `${formatNumber(input.min, 6)} to ${formatNumber(input.max, 6)}`;
}

function valuesInTraining(input: ModelInput): string {
  if (input.type === "category")
    return firstFew(
      input.categories.map((name, at) => `${name} (${formatPercent(input.shares[at])})`),
    );
  const text = (value: number): string =>
    input.type === "date" && Math.abs(value) <= LATEST_DATE
      ? formatDate(value)
      : formatNumber(value, 6);
  return `${text(input.min)} to ${text(input.max)}, median ${text(input.median)}`;
}

function settings(model: Model, file: string, run?: Run): Section {
  const { algorithm, output, training } = model;
  const cutoff =
    output.task === "classification" && output.positive
      ? `${output.positive.cutoff} for ${output.classes[output.positive.index]}`
      : "none";
  const costs = costsIn(output);
  const rows = run
    ? runSettings(run, settingFieldsOf(run.report.recipe.algorithm))
    : [
        ["Algorithm", algorithm],
        costs.length > 0 ? ["Costs", describeCosts(costs)] : ["Cut-off", cutoff],
        ...(training ? [["Chosen in training", JSON.stringify(training.settings)]] : []),
      ];
  const data = training ? [["SHA-256 of its table's values", code(training.data.sha256)]] : [];
  return {
    title: "Settings",
    hint: kindOf(algorithm).describe(model),
    content: table([], [...rows, ...data, ["SHA-256 of the model file", fingerprint(file)]]),
  };
}

const MOST_CHARTED = 12;

/** A chart or two for each class, label or target. */
function outputCharts(output: ModelOutput, metrics: Metrics, evaluation: Evaluation): Part {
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
function learningChart({ history, bestEpoch, step = "epoch" }: Run["report"]): Html {
  const lines = linesOfRun(history).map(({ label, loss, color }): Series => {
    const points = history.map((record) => ({ x: record.epoch, y: record[loss] ?? NaN }));
    return { points, shape: "line", color, label };
  });
  const { points, color } = lines.at(-1)!;
  const kept: Series = { points: points.filter(({ x }) => x === bestEpoch), shape: "mark", color };
  return svgChart(`Loss by ${step}`, { x: stepTitle(step), y: "Loss" }, [...lines, kept]);
}
