<script setup lang="ts">
import { computed } from "vue";
import { formatEffect, formatNumber } from "../../../../core/base";
import type { PredictionView } from "../../../../core/rules";
import SignedBar from "../../../ui/SignedBar.vue";
import UiTable from "../../../ui/UiTable.vue";
import { written } from "../words";

const props = defineProps<{ prediction: PredictionView }>();
const largest = computed(
  () => Math.max(...props.prediction.inputs.map(({ effect }) => Math.abs(effect))) || 1,
);
</script>

<template>
  <div class="card">
    <p class="row wrap">
      <span>The model {{ prediction.model }} scores</span>
      <span class="row wrap">
        <span
          v-for="(score, name) in prediction.scores"
          :key="name"
          class="badge number"
          :class="{ accent: name === prediction.score }"
          >{{ name }}
          {{
            typeof prediction.prediction === "string" ? score.toFixed(3) : formatNumber(score)
          }}</span
        >
      </span>
    </p>
    <UiTable :titles="['Input', 'Value', 'Effect', '']" :numbers="[2]">
      <template #caption>
        <caption class="hint">
          How far each input moved
          {{
            prediction.measure
          }}
          from an average row’s
          {{
            formatNumber(prediction.mean, 3)
          }}.
        </caption>
      </template>
      <tr v-for="{ name, value, filledIn, effect } in prediction.inputs" :key="name">
        <td>{{ name }}</td>
        <td>{{ written(value) }} <span v-if="filledIn" class="badge warning">filled in</span></td>
        <td class="number">{{ formatEffect(effect) }}</td>
        <td class="bar"><SignedBar :share="effect / largest" /></td>
      </tr>
    </UiTable>
  </div>
</template>

<style scoped>
.card {
  margin: 4px 0 4px 18px;
  padding: 8px 10px;
  font-size: var(--text-small);
}
caption {
  padding-top: 4px;
  text-align: left;
  caption-side: bottom;
}
.table :deep(:is(th, td)) {
  padding: 2px 8px 2px 0;
  overflow-wrap: normal;
}
.bar {
  width: 20%;
}
.row {
  gap: 4px 6px;
}
</style>
