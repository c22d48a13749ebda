import type { ChartConfiguration, ChartDataset } from "chart.js";
import { formatNumber } from "../../../core/base";
import { type LossLine, stepTitle } from "../../../core/learning";
import { seriesColor } from "../../ui/theme";

/** Its losses are scaled to fit `scaledFor`, so that charts side by side can be compared. Those share a legend. */
export function lossChart(
  lines: LossLine[],
  step?: string,
  scaledFor = lines,
): ChartConfiguration<"line"> {
  const datasets = lines.map(({ label, history, loss, color, kept }): ChartDataset<"line"> => ({
    label,
    data: history.map((record) => ({ x: record.epoch, y: record[loss] ?? NaN })),
    borderColor: seriesColor(color),
    backgroundColor: seriesColor(color),
    borderWidth: 1.75,
    pointRadius:
      kept || history.length === 1
        ? history.map(({ epoch }) => (epoch === (kept ?? 1) ? 4 : 0))
        : 0,
  }));
  const losses = scaledFor.flatMap(({ history, loss }) =>
    history.map((record) => record[loss] ?? 1),
  );
  const [least, most] = [Math.min(...losses), Math.max(...losses)];
  const isSteep = least > 0 && most > 30 * least;
  const isRound = (value: number): boolean => /^1\.0e/.test(value.toExponential(1));
  return {
    type: "line",
    data: { datasets },
    options: {
      parsing: false,
      interaction: { mode: "nearest", intersect: false },
      scales: {
        x: {
          type: "linear",
          min: 0,
          max: Math.max(1, ...lines.map(({ history }) => history.at(-1)?.epoch ?? 0)),
          title: { display: true, text: stepTitle(step) },
          ticks: { precision: 0, maxTicksLimit: 8, includeBounds: false },
          grid: { display: false },
        },
        y: {
          type: isSteep ? "logarithmic" : "linear",
          ...(scaledFor !== lines && { suggestedMin: least, suggestedMax: most }),
          title: { display: true, text: isSteep ? "Loss (log scale)" : "Loss" },
          afterBuildTicks: (axis) =>
            isSteep && (axis.ticks = axis.ticks.filter(({ value }) => isRound(value))),
          ticks: {
            maxTicksLimit: isSteep ? 99 : 7,
            callback: (value) => formatNumber(Number(value), 3),
          },
        },
      },
      plugins: {
        legend: { display: scaledFor === lines },
        tooltip: {
          callbacks: {
            title: ([{ parsed }]) => `${stepTitle(step)} ${parsed.x}`,
            label: ({ dataset, parsed }) => `${dataset.label}: ${formatNumber(parsed.y)}`,
          },
        },
      },
    },
  };
}
