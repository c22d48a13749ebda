<script setup lang="ts">
import type { ChartConfiguration } from "chart.js";
import { computed } from "vue";
import { countOf, formatPercent } from "../../../../core/base";
import { describeReliability, type Reliability } from "../../../../core/learning";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import { seriesColor } from "../../../ui/theme";
import ModelCard from "../model/ModelCard.vue";
import { diagonal, shareAxis } from "./curveChart";

const props = defineProps<{ reliability: Reliability }>();

const words = computed(() => describeReliability(props.reliability));
const chart = computed((): ChartConfiguration<"scatter"> => {
  const { bins } = props.reliability;
  // The scores of a rare class are all low, and would huddle in a corner.
  const highest = Math.max(0.01, ...bins.flatMap(({ score, actual }) => [score, actual]));
  const end = [0.02, 0.1, 0.2, 0.5].find((limit) => highest <= limit) ?? 1;
  return {
    type: "scatter",
    data: {
      datasets: [
        {
          data: bins.map(({ score, actual }) => ({ x: score, y: actual })),
          backgroundColor: seriesColor(0),
          borderColor: seriesColor(0),
          borderWidth: 2,
          showLine: true,
          pointRadius: 3,
          clip: false,
        },
        diagonal([0, end]),
      ],
    },
    options: {
      layout: { padding: 6 },
      scales: { x: shareAxis(words.value.x, end), y: shareAxis(words.value.y, end) },
      plugins: {
        tooltip: {
          filter: ({ datasetIndex }) => datasetIndex === 0,
          callbacks: {
            label({ dataIndex }) {
              const { score, actual, rows } = bins[dataIndex];
              return `${countOf(rows, "score")} near ${formatPercent(score)}: ${formatPercent(actual)} came true`;
            },
          },
        },
      },
    },
  };
});
</script>

<template>
  <ModelCard title="Reliability" :hint="words.hint">
    <ChartCanvas class="grow points" label="Reliability of the scores" :config="chart" />
  </ModelCard>
</template>

<style scoped>
.points {
  min-height: max(210px, 25vh);
}
</style>
