<script setup lang="ts">
import { computed } from "vue";
import type { Detection, Metrics } from "../../../../core/networks/evaluation/metrics";
import { formatNumber, formatPercent } from "../../../ui/numbers";
import ModelCard from "../model/ModelCard.vue";

const DETECTION = ["Rows", "Precision", "Recall", "F1"];
const DETECTION_HINT =
  "Precision: how often a yes is right. Recall: how many true cases it finds. F1 weighs both.";

const props = defineProps<{ metrics: Metrics }>();

const cellsOf = ({ support, precision, recall, f1 }: Detection): string[] => [
  formatNumber(support),
  formatPercent(precision),
  formatPercent(recall),
  f1.toFixed(3),
];

const table = computed(() => {
  const { metrics } = props;
  if ("classes" in metrics) {
    const rows = metrics.classes.map((each) => [String(each.class), ...cellsOf(each)]);
    return { title: "Each class", hint: DETECTION_HINT, header: ["Class", ...DETECTION], rows };
  }
  if ("labels" in metrics) {
    const rows = metrics.labels.map((each) => [
      each.label,
      ...cellsOf(each),
      each.auc?.toFixed(3) ?? "–",
    ]);
    return {
      title: "Each label",
      hint: DETECTION_HINT,
      header: ["Label", ...DETECTION, "AUC"],
      rows,
    };
  }
  const rows = metrics.targets.map(({ target, r2, rmse, mae }) => [
    target,
    r2.toFixed(3),
    formatNumber(rmse),
    formatNumber(mae),
  ]);
  return rows.length > 1
    ? {
        title: "Each target",
        hint: "Errors are in the target's own unit.",
        header: ["Target", "R²", "RMSE", "Mean error"],
        rows,
      }
    : undefined;
});
</script>

<template>
  <ModelCard v-if="table" :title="table.title" :hint="table.hint">
    <div class="rows" tabindex="0" role="group" :aria-label="`${table.title}, as a table`">
      <table class="table">
        <thead>
          <tr>
            <th v-for="(title, at) in table.header" :key="at" :class="{ number: at > 0 }">
              {{ title }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, line) in table.rows" :key="line">
            <td
              v-for="(cell, at) in row"
              :key="at"
              :class="at > 0 ? 'number' : 'truncate'"
              :title="at > 0 ? undefined : cell"
            >
              {{ cell }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </ModelCard>
</template>

<style scoped>
.rows {
  max-height: 460px;
  overflow: auto;
}
.truncate {
  max-width: 160px;
}
</style>
