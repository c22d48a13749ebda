import type { ChartConfiguration, ChartDataset } from "chart.js";
import { formatPercent } from "../../../../core/base";
import type { CurvePoint } from "../../../../core/learning";
import { palette, seriesColor } from "../../../ui/theme";

const TITLES = { falsePositiveRate: "False alarms", recall: "Recall", precision: "Precision" };
type Measure = keyof typeof TITLES;

export function shareAxis(title: string, max = 1): object {
  const callback = (value: number): string => `${Math.round(100 * value)}%`;
  const ticks = { stepSize: max / 2, maxRotation: 0, callback };
  return { min: 0, max, title: { display: true, text: title }, ticks };
}

/** The dashed line on which a perfect model's points would lie. */
export function diagonal(ends: number[]): ChartDataset<"scatter"> {
  return {
    data: ends.map((end) => ({ x: end, y: end })),
    showLine: true,
    borderColor: palette.value.muted,
    borderWidth: 1,
    borderDash: [4, 4],
    pointRadius: 0,
    pointHitRadius: 0,
  };
}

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
      scales: { x: shareAxis(TITLES[x]), y: shareAxis(TITLES[y]) },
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
