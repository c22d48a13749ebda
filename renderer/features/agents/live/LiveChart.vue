<script setup lang="ts">
import type { ChartConfiguration } from "chart.js";
import { computed, ref } from "vue";
import type { AgentView, Trace } from "../../../../core/agents/running/monitor";
import { formatNumber } from "../../../../core/base/numberText";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import { seriesColor } from "../../../ui/theme";

const AXIS_WIDTH = 44;

// One field over the latest rows, with a dot at each alert. `usual` shows until another is chosen.
const props = defineProps<{ view: AgentView; usual: Trace; label: string }>();

const keyOf = ({ node, field }: Trace): string => JSON.stringify([node, field]);
const picked = ref<string>();
const trace = computed(
  () => props.view.traces.find((each) => keyOf(each) === picked.value) ?? props.usual,
);
const chosen = computed({ get: () => keyOf(trace.value), set: (key) => (picked.value = key) });

const config = computed((): ChartConfiguration<"line"> => {
  const { rows, values, field } = trace.value;
  const points = rows.map((x, at) => ({ x, y: values[at] ?? NaN }));
  const alerted = new Set(props.view.alerts.map(({ row }) => row));
  const isYesOrNo = values.every((value) => value === null || value === 0 || value === 1);
  const colours = (index: number): object => ({
    borderColor: seriesColor(index),
    backgroundColor: seriesColor(index),
  });
  return {
    type: "line",
    data: {
      datasets: [
        {
          label: "Alert",
          data: points.filter(({ x }) => alerted.has(x)),
          showLine: false,
          pointRadius: 2.5,
          clip: false,
          ...colours(1),
        },
        {
          label: field,
          data: points,
          borderWidth: 1.25,
          pointRadius: 0,
          spanGaps: true,
          stepped: isYesOrNo,
          ...colours(0),
        },
      ],
    },
    options: {
      parsing: false,
      interaction: { mode: "nearest", intersect: false },
      scales: {
        x: {
          type: "linear",
          bounds: "data",
          grid: { display: false },
          ticks: { precision: 0, maxTicksLimit: 6, maxRotation: 0, includeBounds: false },
        },
        y: {
          afterFit: (axis) => (axis.width = Math.max(axis.width, AXIS_WIDTH)),
          ticks: {
            maxTicksLimit: isYesOrNo ? 2 : 4,
            callback: (value) => formatNumber(Number(value)),
          },
        },
      },
      plugins: {
        tooltip: { callbacks: { title: ([{ parsed }]) => `Row ${formatNumber(parsed.x, 1)}` } },
      },
    },
  };
});
</script>

<template>
  <div class="stack snug trace">
    <div class="row">
      <select v-model="chosen" :aria-label="label">
        <option v-for="each in view.traces" :key="keyOf(each)" :value="keyOf(each)">
          {{ each.field }}
        </option>
      </select>
      <slot />
    </div>
    <ChartCanvas class="plot" :label="`${trace.field} over the latest rows`" :config />
  </div>
</template>

<style scoped>
.trace {
  flex: 1 0 120px;
  min-height: 0;
}
select {
  flex: none;
  width: 130px;
  height: 24px;
  padding-block: 0;
  font-size: var(--text-small);
}
.plot {
  flex: 1;
  min-height: 0;
}
</style>
