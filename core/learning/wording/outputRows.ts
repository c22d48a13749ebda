import type { Detection, Metrics } from "../evaluation/metrics";
import { formatNumber, formatPercent } from "../../base/numberText";

interface OutputTable {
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
