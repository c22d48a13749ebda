import type { ChartConfiguration, ChartOptions } from "chart.js";
import { countOf } from "../../../../core/base";
import type { ColumnInfo, Histogram, Profile } from "../../../../core/data";
import { shorten } from "../../../ui/drawing";
import { seriesColor, withOpacity } from "../../../ui/theme";
import { axisFor, formatValue } from "../charts/axes";

type BarChart = ChartConfiguration<"bar">;

const LONGEST_LABEL = 15;

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 1 });

const countAxis = (): object => ({
  ticks: { maxTicksLimit: 4, precision: 0, maxRotation: 0, callback: compact.format },
  border: { display: false },
});

/** A histogram of numbers or dates, or bars for the commonest categories. */
export function profileChart(column: ColumnInfo, { numbers, categories = [] }: Profile): BarChart {
  return numbers ? histogramChart(column, numbers.histogram) : categoryChart(categories);
}

function histogramChart(column: ColumnInfo, { edges, counts }: Histogram): BarChart {
  // A bin of integers ends one short of the next, and its bar is centred on those that it holds.
  const gap = column.type === "integer" ? 1 : 0;
  const data = counts.map((y, bin) => ({ x: (edges[bin] + edges[bin + 1] - gap) / 2, y }));
  const [min, max] = [edges[0] - gap / 2, edges[counts.length] - gap / 2];
  const titleOf = (bin: number): string => {
    const ends = [edges[bin], edges[bin + 1] - gap].map((edge) => formatValue(edge, column));
    return [...new Set(ends)].join(" to ");
  };
  const backgroundColor = withOpacity(seriesColor(0), 0.85);
  const x = {
    ...axisFor(column),
    title: {},
    offset: false,
    grid: { display: false, offset: false },
  };
  return {
    type: "bar",
    data: {
      datasets: [
        { data: data as never, backgroundColor, categoryPercentage: 1, barPercentage: 0.88 },
      ],
    },
    options: {
      ...hoverOptions("x", counts, titleOf),
      scales: { x: { ...x, ...(max > min && { min, max }) } as object, y: countAxis() },
    },
  };
}

function categoryChart(categories: { name: string; count: number }[]): BarChart {
  const counts = categories.map(({ count }) => count);
  const labels = categories.map(({ name }) => shorten(name, LONGEST_LABEL));
  const backgroundColor = withOpacity(seriesColor(2), 0.85);
  return {
    type: "bar",
    data: { labels, datasets: [{ data: counts, backgroundColor, maxBarThickness: 22 }] },
    options: {
      ...hoverOptions("y", counts, (bar) => categories[bar].name.slice(0, 60)),
      indexAxis: "y",
      scales: { x: countAxis(), y: { grid: { display: false }, ticks: { autoSkip: false } } },
    },
  };
}

function hoverOptions(
  axis: "x" | "y",
  counts: number[],
  titleOf: (bar: number) => string,
): ChartOptions<"bar"> {
  return {
    interaction: { mode: "nearest", axis, intersect: false },
    plugins: {
      tooltip: {
        displayColors: false,
        callbacks: {
          title: ([{ dataIndex }]) => titleOf(dataIndex),
          label: ({ dataIndex }) => countOf(counts[dataIndex], "row"),
        },
      },
    },
  };
}
