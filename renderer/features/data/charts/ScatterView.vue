<script setup lang="ts">
import { ChartScatter } from "@lucide/vue";
import type { ChartConfiguration } from "chart.js";
import { computed, watch } from "vue";
import { countOf } from "../../../../core/base";
import type { TableSummary } from "../../../../main/ipc/calls/data";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import { seriesColor, withOpacity } from "../../../ui/theme";
import ColumnSelect from "../columns/ColumnSelect.vue";
import { useColumnChoice } from "../columns/useColumnChoice";
import { useOpenTable } from "../table/openTable";
import { axisFor, formatValue } from "./axes";
import FetchError from "../../../ui/FetchError.vue";
import { useChartData } from "./useChartData";
import { mostTelling } from "./usualColumns";

const props = defineProps<{ summary: TableSummary; pair?: [x: string, y: string] }>();

const SHAPES = ["circle", "triangle", "rect", "rectRot"] as const;
const GREY = 7;

const { charted, shownCount } = useOpenTable();
const plottable = computed(() => props.summary.columns.filter(({ type }) => type !== "text"));
const best = computed(() => mostTelling(plottable.value));
const x = useColumnChoice(
  () => plottable.value,
  () => best.value[0],
);
const y = useColumnChoice(
  () => plottable.value,
  () => best.value[1],
);
const classes = computed(() =>
  props.summary.columns.filter(
    ({ name, kind }) => kind !== "continuous" && name !== x.value && name !== y.value,
  ),
);
const colour = useColumnChoice(
  () => classes.value,
  () =>
    classes.value.find(({ role }) => role === "output") ??
    classes.value.find(({ role }) => role === "input"),
);
watch(
  () => props.pair,
  (pair) => pair && ([x.value, y.value] = pair),
  { immediate: true },
);

const fetched = useChartData("data.scatter", () =>
  plottable.value.length < 2
    ? undefined
    : {
        view: charted.value,
        x: x.value,
        y: y.value,
        classes: colour.value || undefined,
      },
);

const chart = computed(() => {
  if (!fetched.value.value) return undefined;
  const { input, data } = fetched.value.value;
  const [across, up] = [input.x, input.y].map((name) =>
    plottable.value.find((each) => each.name === name),
  );
  if (!across || !up) return undefined;
  const drawn = data.groups.reduce((sum, { points }) => sum + points.length, 0);
  const datasets = data.groups.map(({ name, points }, index) => ({
    label: name?.slice(0, 40) ?? "Other or missing",
    data: points,
    order: -index, // rare classes on top
    pointStyle: SHAPES[index % SHAPES.length],
    pointRadius: drawn > 1000 ? 2.5 : 4,
    borderWidth: 0,
    backgroundColor: withOpacity(seriesColor(name === null && input.classes ? GREY : index), 0.7),
  }));
  const config: ChartConfiguration<"scatter"> = {
    type: "scatter",
    data: { datasets },
    options: {
      scales: { x: axisFor(across), y: axisFor(up) },
      plugins: {
        legend: { display: Boolean(input.classes), reverse: true, labels: { usePointStyle: true } },
        tooltip: {
          filter: (_, index) => index < 6,
          callbacks: {
            title: () => "",
            label({ raw }) {
              const point = raw as (typeof datasets)[number]["data"][number];
              return `Row ${point.row}: ${formatValue(point.x, across)}; ${formatValue(point.y, up)}`;
            },
          },
        },
      },
    },
  };
  const lacking = shownCount.value - data.count;
  const note = [
    drawn < data.count
      ? `A sample of ${drawn.toLocaleString("en-US")} of ${countOf(data.count, "row")}.`
      : drawn < props.summary.rowCount
        ? `${countOf(drawn, "row")}.`
        : "",
    lacking > 0 ? `Left out for a missing value: ${countOf(lacking, "row")}.` : "",
  ];
  return {
    config,
    isEmpty: drawn === 0,
    label: `${up.name} against ${across.name}`,
    note: note.join(" ").trim(),
  };
});
</script>

<template>
  <EmptyState
    v-if="plottable.length < 2"
    :icon="ChartScatter"
    title="A scatter plot needs two columns of numbers"
  >
    In Rows, a column's menu can change its type or add a formula column.
  </EmptyState>
  <div v-else class="stack grow padded frame">
    <div class="fields">
      <ColumnSelect v-model="x" label="Across" :columns="plottable" />
      <ColumnSelect v-model="y" label="Up" :columns="plottable" />
      <ColumnSelect v-model="colour" label="Colour by" :columns="classes" none="Nothing" />
    </div>
    <FetchError :of="fetched" />
    <EmptyState v-if="chart?.isEmpty" :icon="ChartScatter" title="No row has both values">
      Choose other columns.
    </EmptyState>
    <template v-else-if="chart">
      <ChartCanvas class="grow" :label="chart.label" :config="chart.config" />
      <p v-if="chart.note" class="hint">{{ chart.note }}</p>
    </template>
  </div>
</template>

<style scoped>
.frame {
  min-height: 0;
}
</style>
