// A model's figures beside the baseline's, as parts of its page.
import type { Html, Part } from "../../base";
import { formatNumber, markup, table } from "../../base";
import type { Breakdown, Intervals, Metrics, Reliability } from "../../learning";
import {
  describeReliability,
  figuresOf,
  formatFigure,
  formatInterval,
  INTERVAL_MEANING,
  nameOfPart,
  worseFigures,
} from "../../learning";
import { type Headline, subsection, svgChart } from "./layout";

const HEADLINE_FIGURES = 3;
const WORSE = "Worse than the baseline";

export interface Compared {
  metrics: Metrics;
  baseline: Metrics | null;
  intervals?: Intervals | null;
}

export function headlinesOf({ metrics, baseline }: Compared): Headline[] {
  const worse = worseFigures(metrics, baseline);
  return figuresOf(metrics)
    .slice(0, HEADLINE_FIGURES)
    .map((figure) => ({
      value: formatFigure(figure, metrics),
      label: figure.label,
      note: `${worse.includes(figure.key) ? `${WORSE},` : "Baseline"} ${formatFigure(figure, baseline)}`,
      tone: worse.includes(figure.key) ? "bad" : undefined,
    }));
}

const markIf = (isWorse: boolean): Part => isWorse && markup`<b class="bad">${WORSE}.</b> `;

export function figureTable({ metrics, baseline, intervals }: Compared): Part {
  const worse = worseFigures(metrics, baseline);
  const rows = figuresOf(metrics).map((figure) => [
    figure.label,
    markup`<b>${formatFigure(figure, metrics)}</b>`,
    formatFigure(figure, baseline),
    formatInterval(figure, intervals) ?? "–",
    markup`<small>${markIf(worse.includes(figure.key))}${figure.meaning}</small>`,
  ]);
  return [
    table(["Figure", "Model", "Baseline", "95% interval", "Meaning"], rows),
    markup`<p><small>${INTERVAL_MEANING}</small></p>`,
  ];
}

export function breakdownTable({ column, parts }: Breakdown): Html {
  const figures = figuresOf(parts[0].metrics);
  const rows = parts.map(({ value, rows, metrics, intervals, worseThanBaseline }) => [
    nameOfPart(value),
    formatNumber(rows),
    ...figures.map(
      (figure) =>
        markup`<b>${formatFigure(figure, metrics)}</b><br><small>${markIf(worseThanBaseline.includes(figure.key))}${formatInterval(figure, intervals)}</small>`,
    ),
  ]);
  return subsection({
    title: `By ${column}`,
    content: table([column, "Rows", ...figures.map(({ label }) => label)], rows),
  });
}

export function reliabilityChart(reliability: Reliability): Html {
  const { hint, ...titles } = describeReliability(reliability);
  const points = reliability.bins.map(({ score, actual }) => ({ x: score, y: actual }));
  const highest = Math.max(...points.flatMap(({ x, y }) => [x, y]));
  return subsection({
    title: "Reliability",
    hint,
    content: svgChart("Reliability of the scores", titles, [
      { points: [0, highest].map((end) => ({ x: end, y: end })), shape: "guide" },
      { points, shape: "line" },
      { points, shape: "mark" },
    ]),
  });
}
