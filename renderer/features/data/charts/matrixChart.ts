import type { Chart, ChartConfiguration, Plugin } from "chart.js";
import type { Correlations } from "../../../../core/data";
import { shorten } from "../../../ui/drawing";
import { palette, seriesColor, withOpacity } from "../../../ui/theme";

interface MatrixCell {
  x: number;
  y: number;
  r: number;
}

const LONGEST_LABEL = 23;
const STRONGEST_TINT = 0.5;

export const formatCoefficient = (r: number): string =>
  Number.isNaN(r) ? "–" : r.toFixed(2).replace("-0.00", "0.00").replace("-", "−");

/** Paints each point of the chart as a tinted cell with its coefficient. */
const cellPainter: Plugin<"scatter"> = {
  id: "matrix",
  beforeDatasetsDraw({ ctx, scales, chartArea, data }: Chart<"scatter">) {
    const cells = data.datasets[0].data as MatrixCell[];
    const [width, height] = [chartArea.width, chartArea.height].map(
      (side) => side / Math.sqrt(cells.length),
    );
    ctx.save();
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle" });
    ctx.font = `${width < 44 ? 10 : 12}px ${getComputedStyle(document.body).fontFamily}`;
    for (const { x, y, r } of cells) {
      const [across, down] = [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
      const isPlain = x === y || Number.isNaN(r);
      ctx.fillStyle = isPlain
        ? withOpacity(palette.value.muted, 0.08)
        : withOpacity(seriesColor(r < 0 ? 1 : 0), 0.03 + STRONGEST_TINT * Math.abs(r));
      ctx.fillRect(across - width / 2 + 1, down - height / 2 + 1, width - 2, height - 2);
      ctx.fillStyle = isPlain ? palette.value.muted : palette.value.text;
      if (width >= 32 && height >= 14) ctx.fillText(formatCoefficient(r), across, down);
    }
    ctx.restore();
  },
};

export function matrixChart(
  { names, matrix }: Correlations,
  onChoose: (x: string, y: string) => void,
): ChartConfiguration<"scatter"> {
  const cells = matrix.flatMap((line, y) => line.map((r, x): MatrixCell => ({ x, y, r })));
  const labels = names.map((name) => shorten(name, LONGEST_LABEL));
  const axis = {
    type: "linear" as const,
    min: -0.5,
    max: names.length - 0.5,
    grid: { display: false },
    border: { display: false },
    afterBuildTicks: (scale: { ticks: object[] }) =>
      (scale.ticks = names.map((_, value) => ({ value }))),
    ticks: {
      autoSkip: false,
      maxRotation: 90,
      callback: (value: string | number) => labels[Number(value)],
    },
  };
  return {
    type: "scatter",
    data: { datasets: [{ data: cells, pointRadius: 0, pointHoverRadius: 0 }] },
    plugins: [cellPainter],
    options: {
      scales: { x: axis, y: { ...axis, reverse: true } },
      interaction: { mode: "nearest", intersect: false },
      onClick(_, [nearest]) {
        const cell = nearest && cells[nearest.index];
        if (cell && cell.x !== cell.y) onChoose(names[cell.x], names[cell.y]);
      },
      plugins: {
        tooltip: {
          displayColors: false,
          callbacks: {
            title: ([{ dataIndex }]) =>
              `${names[cells[dataIndex].y]} and ${names[cells[dataIndex].x]}`,
            label: ({ dataIndex }) => formatCoefficient(cells[dataIndex].r),
          },
        },
      },
    },
  };
}
