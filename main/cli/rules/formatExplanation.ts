import type { PredictionView, Why, WhyNot } from "../../../core/rules";
import { filterSentences, notesOn, originOf, shortNumber } from "../../../core/rules";
import { formatTable } from "../output";

export function formatWhyNot({ sentence, conditions }: WhyNot): string {
  const rows = conditions.map(({ line, text, result, degree, reads, negated }) => [
    line,
    negated ? `${text} (under not)` : text,
    `${result ?? "unknown"}${degree === undefined ? "" : ` (${shortNumber(degree)})`}`,
    reads.map((read) => `${read.name} = ${read.text}`).join(", "),
  ]);
  const inside = conditions
    .flatMap(({ filters = [] }) => filters)
    .filter(({ nearest }) => nearest.length > 1)
    .map((filter) => filterSentences(filter).join("\n  "));
  const table = rows.length > 0 ? [formatTable(["line", "test", "result", "values"], rows)] : [];
  return [sentence, ...table, ...new Set(inside)].join("\n\n");
}

export function formatWhy(root: Why): string {
  const lines: string[] = [];
  const add = (node: Why, branch: string, indent: string): void => {
    lines.push(`${branch}${node.variable} = ${node.text}  ${originOf(node)}`);
    const margin = indent + (node.because.length > 0 ? "│  " : "   ");
    if (node.prediction)
      lines.push(...formatPrediction(node.prediction).map((line) => margin + line));
    const hanging = node === root && node.because.length === 0 ? "  " : margin;
    lines.push(...notesOn(node).map((sentence) => hanging + sentence));
    node.because.forEach((cause, at) => {
      const isLast = at === node.because.length - 1;
      add(cause, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "));
    });
  };
  add(root, "", "");
  return lines.join("\n");
}

function formatPrediction({ model, scores, measure, mean, inputs }: PredictionView): string[] {
  const all = Object.entries(scores).map(([name, value]) => `${name} ${shortNumber(value)}`);
  const rows = inputs.map(({ name, value, filledIn, effect }) => [
    name,
    `${String(value ?? "unknown")}${filledIn ? " (filled in)" : ""}`,
    shortNumber(effect),
  ]);
  return [
    `Model ${model} scores ${all.join(", ")}. Each input moved ${measure} from an average row's ${shortNumber(mean)}.`,
    ...formatTable(["input", "value", "effect"], rows).split("\n"),
  ];
}
