<script setup lang="ts">
import type { ChartConfiguration } from "chart.js";
import { computed, ref } from "vue";
import { formatNumber } from "../../../../core/base";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import FetchError from "../../../ui/FetchError.vue";
import { seriesColor, withOpacity } from "../../../ui/theme";
import { useLatest } from "../../../ui/useLatest";
import ModelCard from "../model/ModelCard.vue";
import { useOpenModel } from "../model/openModel";
import { diagonal } from "./curveChart";
import { showRows } from "./showRows";

const { session, version, summary } = useOpenModel();
const index = ref(0);
const fetched = useLatest(
  () => ({ model: version.value, index: index.value }),
  (input) => session.call("networks.fit", input),
);
const fit = fetched.value;

const chart = computed((): ChartConfiguration<"scatter"> => {
  const points = fit.value ?? [];
  const actual = points.map(({ x }) => x);
  const ends = points.length > 0 ? [Math.min(...actual), Math.max(...actual)] : [];
  return {
    type: "scatter",
    data: {
      datasets: [
        {
          data: points,
          backgroundColor: withOpacity(seriesColor(0), 0.55),
          borderWidth: 0,
          pointRadius: 2.5,
        },
        diagonal(ends),
      ],
    },
    options: {
      scales: {
        x: { title: { display: true, text: "Actual" } },
        y: { title: { display: true, text: "Predicted" } },
      },
      onClick(_, hits) {
        const rows = hits
          .filter((hit) => hit.datasetIndex === 0)
          .map((hit) => points[hit.index].row);
        if (rows.length > 0) void showRows(summary.value.run!, rows, "Rows at this point");
      },
      plugins: {
        tooltip: {
          callbacks: {
            label: ({ parsed }) =>
              `Actual ${formatNumber(parsed.x)}, predicted ${formatNumber(parsed.y)}`,
          },
        },
      },
    },
  };
});
</script>

<template>
  <ModelCard
    title="Predicted against actual"
    hint="A perfect model would put every row on the dashed line. Click a point to see its row."
  >
    <template v-if="summary.scoreNames.length > 1" #controls>
      <select v-model="index" aria-label="Target">
        <option v-for="(name, at) in summary.scoreNames" :key="at" :value="at">{{ name }}</option>
      </select>
    </template>
    <FetchError :of="fetched" />
    <ChartCanvas class="grow points" label="Predicted against actual" :config="chart" />
  </ModelCard>
</template>

<style scoped>
.points {
  min-height: 280px;
}
</style>
