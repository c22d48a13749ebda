import type { ChartConfiguration } from "chart.js";
import { countOf } from "../../../../core/base/words";
import type { Histogram, Profile } from "../../../../core/data/explore/profile";
import type { ColumnInfo } from "../../../../core/data/table";
import { seriesColor, withOpacity } from "../../../ui/theme";
import { formatValue } from "../charts/axes";

const LONGEST_LABEL = 14;

/** A histogram of numbers or dates, or bars for the commonest categories. */
export function profileChart(
  column: ColumnInfo,
  { numbers, categories = [] }: Profile,
): ChartConfiguration<"bar"> {
  const counts = numbers?.histogram.counts ?? categories.map(({ count }) => count);
  const labels = numbers
    ? counts.map((_, bin) =>
        formatValue(numbers.histogram.edges[bin], column).slice(
          0,
          column.type === "date" ? 10 : 20,
        ),
      )
    : categories.map(({ name }) =>
        name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL)}…` : name,
      );
  const titleOf = (bar: number): string =>
    numbers ? describeBin(numbers.histogram, bar, column) : categories[bar].name.slice(0, 60);
  const countAxis = {
    ticks: {
      maxTicksLimit: 4,
      precision: 0,
      maxRotation: 0,
      format: { notation: "compact" as const },
    },
    border: { display: false },
  };
  const labelAxis = {
    grid: { display: false },
    ticks: numbers
      ? { maxTicksLimit: column.type === "date" ? 3 : 5, maxRotation: 0 }
      : { autoSkip: false },
  };
  const bars = { data: counts, backgroundColor: withOpacity(seriesColor(numbers ? 0 : 2), 0.8) };
  return {
    type: "bar",
    data: {
      labels,
      datasets: [
        { ...bars, categoryPercentage: 1, barPercentage: 0.88, maxBarThickness: numbers ? 60 : 22 },
      ],
    },
    options: {
      indexAxis: numbers ? "x" : "y",
      scales: numbers ? { x: labelAxis, y: countAxis } : { x: countAxis, y: labelAxis },
      interaction: { mode: "index", axis: numbers ? "x" : "y", intersect: false },
      plugins: {
        legend: { display: false },
        tooltip: {
          displayColors: false,
          callbacks: {
            title: ([{ dataIndex }]) => titleOf(dataIndex),
            label: ({ dataIndex }) => countOf(counts[dataIndex], "row"),
          },
        },
      },
    },
  };
}

function describeBin({ edges }: Histogram, bin: number, column: ColumnInfo): string {
  const last = edges[bin + 1] - (column.type === "integer" ? 1 : 0);
  const ends = new Set([edges[bin], last].map((edge) => formatValue(edge, column, 12)));
  return [...ends].join(" to ");
}
