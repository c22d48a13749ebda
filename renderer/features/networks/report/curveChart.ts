import type { ChartConfiguration } from "chart.js";
import { formatPercent } from "../../../../core/base/numberText";
import type { CurvePoint } from "../../../../core/learning/evaluation/metrics";
import { seriesColor } from "../../../ui/theme";

const TITLES = { falsePositiveRate: "False alarms", recall: "Recall", precision: "Precision" };
type Measure = keyof typeof TITLES;

/** One measure against another as the cut-off falls, with a dot at `marked`. */
export function curveChart(
  points: CurvePoint[],
  x: Measure,
  y: Measure,
  marked?: CurvePoint,
): ChartConfiguration<"scatter"> {
  const start = {
    cutoff: 1,
    falsePositiveRate: 0,
    recall: 0,
    precision: points[0]?.precision ?? 1,
  };
  const place = (point: CurvePoint): { x: number; y: number } => ({ x: point[x], y: point[y] });
  const axis = (measure: Measure): object => ({
    min: 0,
    max: 1,
    title: { display: true, text: TITLES[measure] },
    ticks: { stepSize: 0.5, maxRotation: 0, callback: (value: number) => `${100 * value}%` },
  });
  return {
    type: "scatter",
    data: {
      datasets: [
        {
          data: [place(marked ?? start)],
          backgroundColor: seriesColor(1),
          pointRadius: 5,
          clip: false,
        },
        {
          data: [start, ...points].map(place),
          borderColor: seriesColor(0),
          borderWidth: 2,
          showLine: true,
          pointRadius: 0,
          clip: false,
        },
      ],
    },
    options: {
      layout: { padding: 6 },
      scales: { x: axis(x), y: axis(y) },
      plugins: {
        tooltip: {
          callbacks: {
            label: ({ parsed }) =>
              `${TITLES[x]} ${formatPercent(parsed.x)}, ${TITLES[y]} ${formatPercent(parsed.y)}`,
          },
        },
      },
    },
  };
}
