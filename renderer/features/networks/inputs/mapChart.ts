import type { ChartConfiguration, Plugin } from "chart.js";
import { formatNumber } from "../../../../core/base";
import type { DecisionMap, ModelInput } from "../../../../core/learning";
import { seriesColor, withOpacity } from "../../../ui/theme";

interface Painted {
  picture?: OffscreenCanvas;
}

/** Stretches the picture that the dataset carries over the chart's area. */
const painter: Plugin<"scatter"> = {
  id: "map",
  beforeDatasetsDraw({ ctx, chartArea, data }) {
    const { picture } = data.datasets[0] as Painted;
    ctx.imageSmoothingEnabled = false;
    if (picture)
      ctx.drawImage(picture, chartArea.left, chartArea.top, chartArea.width, chartArea.height);
  },
};

export function scoreRange({ scores, scoreNames }: DecisionMap, index: number): [number, number] {
  const own = scores.filter((_, at) => at % scoreNames.length === index);
  return [own.reduce((a, b) => Math.min(a, b)), own.reduce((a, b) => Math.max(a, b))];
}

/** Shades the score at `shaded`, or without it colours each cell by its predicted class. */
export function mapChart(
  map: DecisionMap,
  [x, y]: ModelInput[],
  shaded?: number,
): ChartConfiguration<"scatter"> {
  const picture = paint(map, shaded);
  return {
    type: "scatter",
    data: { datasets: [Object.assign({ data: [] }, { picture })] },
    plugins: [painter],
    options: {
      scales: { x: axisOf(x, map.xs), y: axisOf(y, map.ys) },
    },
  };
}

function paint(map: DecisionMap, shaded?: number): OffscreenCanvas {
  const { xs, ys, scores, predicted, scoreNames } = map;
  const picture = new OffscreenCanvas(xs.length, ys.length);
  const context = picture.getContext("2d")!;
  const [low, high] = shaded === undefined ? [1 / scoreNames.length, 1] : scoreRange(map, shaded);
  for (let cell = 0; cell < xs.length * ys.length; cell++) {
    const score = scores[cell * scoreNames.length + (shaded ?? predicted[cell])];
    const share = Math.max(0, (score - low) / (high - low || 1));
    context.fillStyle =
      shaded === undefined
        ? withOpacity(seriesColor(predicted[cell]), 0.15 + 0.55 * share)
        : withOpacity(seriesColor(0), 0.06 + 0.94 * share);
    context.fillRect(cell % xs.length, ys.length - 1 - Math.floor(cell / xs.length), 1, 1);
  }
  return picture;
}

function axisOf(input: ModelInput, values: (number | string)[]): object {
  const common = {
    type: "linear",
    title: { display: true, text: input.name },
    grid: { display: false },
  };
  if (input.type !== "category") {
    const callback = (value: number): string =>
      input.type === "date" ? new Date(value).toISOString().slice(0, 10) : formatNumber(value);
    return {
      ...common,
      min: input.span?.[0] ?? input.min,
      max: input.span?.[1] ?? input.max,
      ticks: { callback, includeBounds: false, maxTicksLimit: 8 },
    };
  }
  return {
    ...common,
    min: -0.5,
    max: values.length - 0.5,
    afterBuildTicks: (axis: { ticks: object[] }) =>
      (axis.ticks = values.map((_, value) => ({ value }))),
    ticks: { callback: (value: number) => String(values[value]).slice(0, 18) },
  };
}
