// What a model is made of, as tables for every front.
import { countOf, formatNumber, formatPercent } from "../../base";
import type { Candidate, Coefficient, Details } from "../kinds/kind";
import type { Task } from "../model/model";
import type { OutputTable } from "./figures";

const MOST_TERMS = 200;
const MOST_OUTPUTS = 10;

const nameOf = ({ kind }: Candidate): string => kind.toLowerCase();

/** The models that `auto` tried, with which was kept and why. */
export function candidateTable({ candidates, blendLoss }: Details): OutputTable | undefined {
  if (!candidates) return undefined;
  const rows = candidates.map(({ kind, structure, validationLoss, weight, seconds, skipped }) => [
    structure ? `${kind}: ${structure}` : kind,
    formatNumber(validationLoss ?? undefined, 4),
    weight > 0 ? formatPercent(weight) : "–",
    skipped ? "–" : seconds.toFixed(2),
  ]);
  const mostRows = Math.max(...candidates.map(({ trainingRows = 0 }) => trainingRows));
  const remarks = candidates.flatMap((candidate) => {
    const { skipped, trainingRows = mostRows } = candidate;
    if (skipped) return `Without ${nameOf(candidate)}: ${skipped}`;
    const sample = `${candidate.kind}: from a sample of ${countOf(trainingRows, "row")}.`;
    return trainingRows < mostRows ? sample : [];
  });
  return {
    title: "Candidates",
    hint: [describeChoice(candidates, blendLoss), ...remarks].join(" "),
    header: ["Candidate", "Validation loss", "Weight", "Seconds"],
    rows,
  };
}

function describeChoice(candidates: Candidate[], blendLoss?: number): string {
  const kept = candidates.filter(({ weight }) => weight > 0);
  const losses = candidates.flatMap(({ validationLoss }) => validationLoss ?? []);
  if (kept.length === 1) {
    const why = losses.length > 1 ? ": no blend did better on the validation rows" : "";
    return `Kept the ${nameOf(kept[0])} alone${why}.`;
  }
  const best = Math.min(...losses);
  const figures = `validation loss is ${formatNumber(blendLoss, 4)}, against ${formatNumber(best, 4)} for the best alone`;
  return blendLoss! <= best
    ? `Kept a blend, whose ${figures}.`
    : `Kept a blend, as the validation rows are too few to single one out. Its ${figures}.`;
}

/** As many of each column's terms as fit, so that one with many categories hides no other. */
function leadingTerms(coefficients: Coefficient[]): Coefficient[] {
  const counts = new Map<string | null, number>();
  const ranked = coefficients.map(({ column }, at) => {
    const rank = counts.get(column) ?? 0;
    counts.set(column, rank + 1);
    return { rank, at };
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_TERMS)
    .sort((a, b) => a.at - b.at)
    .map(({ at }) => coefficients[at]);
}

export function coefficientTable(
  task: Task,
  coefficients?: Coefficient[],
): OutputTable | undefined {
  if (!coefficients) return undefined;
  const outputs = Object.keys(coefficients[0].values);
  const shown = outputs.slice(0, MOST_OUTPUTS);
  const measure = {
    regression: "the prediction",
    classification: "the log-odds of a class against the first class",
    multilabel: "the log-odds of a label",
  }[task];
  const total = coefficients.length * outputs.length;
  const terms = leadingTerms(coefficients);
  const listed = terms.length * shown.length;
  const rest =
    listed < total
      ? ` These are ${formatNumber(listed)} of ${formatNumber(total)}, with each column's commonest categories.`
      : "";
  return {
    title: "Coefficients",
    hint: `What one unit of a column, or a category instead of the commonest, adds to ${measure}.${rest}`,
    header: ["Term", ...shown],
    rows: terms.map(({ term, values }) => [
      term,
      ...shown.map((name) => formatNumber(values[name], 4)),
    ]),
  };
}
