<script setup lang="ts">
import type { Chart, ChartConfiguration, Scale } from "chart.js";
import zoomPlugin from "chartjs-plugin-zoom";
import { computed, useTemplateRef, watch } from "vue";
import type { ColumnInfo, Frame } from "../../../../core/data";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import { palette, withOpacity } from "../../../ui/theme";
import { axisFor, formatValue } from "../charts/axes";
import FetchError from "../../../ui/FetchError.vue";
import { useChartData } from "../charts/useChartData";
import { useOpenTable } from "../table/openTable";
import { type Marks, marksPlugin } from "./marksPlugin";

const props = defineProps<{
  column: ColumnInfo;
  time: ColumnInfo | undefined;
  frame: Frame;
  marks: Marks;
  isFiltered: boolean;
}>();
const emit = defineEmits<{ zoom: [from: number, to: number] }>();

/** The same for every chart, so that their times line up. */
const AXIS_WIDTH = 72;

const { charted } = useOpenTable();
const canvas = useTemplateRef("canvas");
const plugins = [zoomPlugin, marksPlugin(() => props.marks)];
const line = useChartData("data.line", () => {
  const { column, time, frame } = props;
  return { view: charted.value, column: column.name, time: time?.name, frame };
});
watch(
  () => props.marks,
  () => (canvas.value as { chart?: Chart } | null)?.chart?.draw(),
);

const config = computed((): ChartConfiguration<"line"> => {
  const {
    column,
    frame,
    time = {
      name: props.isFiltered ? "Place among the rows shown" : "Row",
      type: "integer" as const,
    },
  } = props;
  const { accent, text } = palette.value;
  const points = line.value.value?.data ?? [];
  const style = { borderColor: withOpacity(text, 0.8), backgroundColor: text, borderWidth: 1.25 };
  return {
    type: "line",
    plugins,
    data: { datasets: [{ ...style, data: points, pointRadius: points.length > 80 ? 0 : 2 }] },
    options: {
      parsing: false,
      scales: {
        x: {
          ...axisFor(time),
          min: frame.from,
          max: frame.to,
          afterFit: (axis: Scale) => (axis.paddingRight = 36),
        },
        y: {
          ...axisFor(column),
          grace: "8%",
          afterFit: (axis: Scale) => (axis.width = AXIS_WIDTH),
        },
      },
      interaction: { mode: "nearest", axis: "x", intersect: false },
      plugins: {
        tooltip: {
          displayColors: false,
          callbacks: {
            title: ([{ parsed }]) => formatValue(parsed.x!, time),
            label: ({ parsed }) => formatValue(parsed.y!, column),
          },
        },
        zoom: {
          zoom: {
            mode: "x",
            wheel: { enabled: true, speed: 0.2 },
            drag: { enabled: true, threshold: 6, backgroundColor: withOpacity(accent, 0.25) },
            onZoom: ({ chart }) => emit("zoom", chart.scales.x.min, chart.scales.x.max),
          },
        },
      },
    },
  };
});
</script>

<template>
  <FetchError :of="line" />
  <ChartCanvas ref="canvas" class="plot" :label="`${column.name} over time`" :config="config" />
</template>

<style scoped>
.plot {
  flex: 1 0 170px;
}
</style>
