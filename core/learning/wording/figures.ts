import type { Intervals } from "../evaluation/intervals";
import type { Detection, Metrics } from "../evaluation/metrics";
import type { Reliability } from "../evaluation/reliability";
import { formatNumber, formatPercent } from "../../base";

export interface Figure {
  key: string;
  label: string;
  meaning: string;
  isShare?: boolean;
  /** Lower is better. */
  isLoss?: boolean;
}

/** The headline figure of each task comes first among that task's. */
const FIGURES: Figure[] = [
  {
    key: "cost",
    label: "Cost",
    meaning: "What a row costs on average, by the costs that were set.",
    isLoss: true,
  },
  {
    key: "accuracy",
    label: "Accuracy",
    meaning: "The share of rows predicted rightly.",
    isShare: true,
  },
  { key: "r2", label: "R²", meaning: "The share of the variation explained. 1 is best." },
  {
    key: "averagePrecision",
    label: "Average precision",
    meaning: "How near the top the true labels rank. 1 is best.",
  },
  {
    key: "rmse",
    label: "RMSE",
    meaning: "The typical error, with large ones counting more.",
    isLoss: true,
  },
  { key: "mae", label: "Mean error", meaning: "The mean size of the errors.", isLoss: true },
  {
    key: "hammingLoss",
    label: "Hamming loss",
    meaning: "The share of labels that are wrong.",
    isLoss: true,
  },
  {
    key: "microF1",
    label: "Micro F1",
    meaning: "Precision and recall over all labels. 1 is best.",
  },
  {
    key: "macroF1",
    label: "Macro F1",
    meaning: "Precision and recall, rare cases counting equally. 1 is best.",
  },
  { key: "auc", label: "AUC", meaning: "How well scores rank the rows. 0.5 is chance, 1 is best." },
  {
    key: "logLoss",
    label: "Log loss",
    meaning: "The cost of confident mistakes. 0 is best.",
    isLoss: true,
  },
  {
    key: "rankingLoss",
    label: "Ranking loss",
    meaning: "The share of label pairs in the wrong order.",
    isLoss: true,
  },
  {
    key: "oneError",
    label: "One-error",
    meaning: "The share of rows whose top label is wrong.",
    isLoss: true,
  },
  {
    key: "coverage",
    label: "Coverage",
    meaning: "Steps down the ranking to reach every true label.",
    isLoss: true,
  },
];

export const figuresOf = (metrics: object): Figure[] => FIGURES.filter(({ key }) => key in metrics);

export const labelOfFigure = (key: string): string =>
  FIGURES.find((figure) => figure.key === key)?.label ?? key;

export const valueOfFigure = (key: string, figures: object | null): number | null | undefined =>
  (figures as Record<string, number | null> | null)?.[key];

function formatValue({ key, isShare }: Figure, value: number | null | undefined): string {
  // A baseline's R² is a hair from 0, which is not worth an exponent.
  if (key === "r2" && typeof value === "number") return formatNumber(Number(value.toFixed(3)));
  return isShare ? formatPercent(value) : formatNumber(value, 3);
}

export function formatFigure(figure: Figure, figures: object | null): string {
  return formatValue(figure, valueOfFigure(figure.key, figures));
}

/** Such as `71.2% to 78.5%`, or nothing if the figure has no interval. */
export function formatInterval(figure: Figure, intervals?: Intervals | null): string | undefined {
  return intervals?.[figure.key]?.map((end) => formatValue(figure, end)).join(" to ");
}

export const INTERVAL_MEANING =
  "Other rows like these would give other figures: the true one lies in its interval 19 times in 20.";

const ROUNDING = 1e-9;

/** The keys of the figures on which the model does worse than the baseline. */
export function worseFigures(metrics: Metrics, baseline: Metrics | null): string[] {
  const isWorse = ({ key, isLoss }: Figure): boolean => {
    const [own, other] = [metrics, baseline].map((each) => valueOfFigure(key, each) ?? NaN);
    return (isLoss ? own - other : other - own) > ROUNDING * Math.abs(other);
  };
  return figuresOf(metrics)
    .filter(isWorse)
    .map(({ key }) => key);
}

export const nameOfPart = (value: string | null): string => value ?? "(missing)";

/** What a reliability chart shows, and how to read it. */
export function describeReliability({ of }: Reliability): { x: string; y: string; hint: string } {
  const [x, y] =
    of === "labels"
      ? ["Score of a label", "Rows that have it"]
      : of === "best"
        ? ["Best score", "Rows of that class"]
        : [`Score for ${of.class}`, `Rows that are ${of.class}`];
  const hint =
    "Rows with like scores, and how many of them came true. On the dashed line, a score of 20% means one row in five.";
  return { x, y, hint };
}

/** The class that a cut-off is most likely wanted for: the rarest that has rows. */
export function usualPositive(classes: Detection[]): number {
  const fewest = Math.min(...classes.map(({ support }) => support || Infinity));
  return Math.max(
    0,
    classes.findLastIndex(({ support }) => support === fewest),
  );
}

export interface OutputTable {
  title: string;
  hint: string;
  header: string[];
  rows: string[][];
}

const DETECTION = ["Rows", "Precision", "Recall", "F1"];
const DETECTION_HINT =
  "Precision: how often a yes is right. Recall: how many true cases it finds. F1 weighs both.";

const cellsOf = ({ support, precision, recall, f1 }: Detection): string[] => [
  formatNumber(support),
  formatPercent(precision),
  formatPercent(recall),
  f1.toFixed(3),
];

/** The figures of each class, label or target. A lone target has none of its own. */
export function outputTable(metrics: Metrics): OutputTable | undefined {
  if ("classes" in metrics) {
    const rows = metrics.classes.map((each) => [String(each.class), ...cellsOf(each)]);
    return { title: "Each class", hint: DETECTION_HINT, header: ["Class", ...DETECTION], rows };
  }
  if ("labels" in metrics) {
    const rows = metrics.labels.map((each) => [
      each.label,
      ...cellsOf(each),
      each.auc?.toFixed(3) ?? "–",
    ]);
    return {
      title: "Each label",
      hint: DETECTION_HINT,
      header: ["Label", ...DETECTION, "AUC"],
      rows,
    };
  }
  const rows = metrics.targets.map(({ target, r2, rmse, mae }) => [
    target,
    r2.toFixed(3),
    formatNumber(rmse),
    formatNumber(mae),
  ]);
  return rows.length > 1
    ? {
        title: "Each target",
        hint: "Errors are in the target's own unit.",
        header: ["Target", "R²", "RMSE", "Mean error"],
        rows,
      }
    : undefined;
}
