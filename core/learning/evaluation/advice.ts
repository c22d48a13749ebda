import { countOf, notice, type Notice, type Remedy } from "../../base";
import type { Recipe } from "../kinds/kind";
import type { SplitReport } from "../training/arrangement";
import { type ClassMetrics, type Metrics, rareClasses } from "./metrics";

/** The codes of `adviceOn`. */
const ADVICE_CODES = ["no-better-than-baseline", "missed-class"];

interface Advised {
  metrics: Metrics | null;
  baseline: Metrics | null;
  recipe: Recipe;
  split?: SplitReport;
}

/** What a report should make the user think about. */
export function adviceOn({ metrics, baseline, recipe, split }: Advised): Notice[] {
  if (!metrics || !baseline) return [];
  // Costs say how much a class matters.
  const isWeighed = recipe.balance || "cost" in metrics;
  const advice = "classes" in metrics && !isWeighed ? missedClasses(metrics) : [];
  const repeats = split?.baseline === "last-value";
  if (beats(metrics, baseline, repeats)) return advice;
  const message = repeats
    ? "The model is no better than the baseline, which repeats the last value. If that will be known at the time of a prediction, make it an input."
    : "The model is no better than the baseline, which ignores the inputs. They may say too little about the target, or there may be too few rows.";
  return [notice("no-better-than-baseline", message), ...advice];
}

function beats(metrics: Metrics, baseline: Metrics, repeats: boolean): boolean {
  if ("accuracy" in metrics && "accuracy" in baseline) {
    if (metrics.cost !== undefined) return metrics.cost < (baseline.cost ?? Infinity);
    // With a rare class, a useful model can be less accurate than always giving the common one.
    return (
      metrics.accuracy > baseline.accuracy ||
      (metrics.auc ?? 0) > Math.max(0.65, repeats ? (baseline.auc ?? 0) : 0)
    );
  }
  if ("rmse" in metrics && "rmse" in baseline) return metrics.r2 > baseline.r2;
  return (
    "labels" in metrics &&
    "labels" in baseline &&
    (metrics.hammingLoss < baseline.hammingLoss ||
      (metrics.averagePrecision ?? 0) > (baseline.averagePrecision ?? 0))
  );
}

function missedClasses(metrics: ClassMetrics): Notice[] {
  const missed = rareClasses(metrics).filter(({ recall }) => recall < 0.5);
  if (missed.length === 0) return [];
  const { class: name, support, recall } = missed[0];
  const others =
    missed.length > 1
      ? ` The same goes for ${countOf(missed.length - 1, "other class", "other classes")}.`
      : "";
  const message = `The rare class "${name}" is mostly missed: ${Math.round(recall * support)} of its ${countOf(support, "row")} found.${others}`;
  const remedies: Remedy[] = [
    { text: "Balance the classes.", options: { balance: true } },
    { text: "A lower cut-off for it may help.", options: { positive: String(name), cutoff: null } },
  ];
  return [notice("missed-class", message, { remedies })];
}

/** A report with other metrics, and with the advice that they call for in place of the earlier. */
export function withMetrics<Report extends Advised & { notices: Notice[] }>(
  report: Report,
  metrics: Metrics,
): Report {
  const kept = report.notices.filter(({ code }) => !ADVICE_CODES.includes(code));
  return { ...report, metrics, notices: [...kept, ...adviceOn({ ...report, metrics })] };
}
