<script setup lang="ts">
import { computed } from "vue";
import {
  figuresOf,
  formatFigure,
  formatInterval,
  INTERVAL_MEANING,
  type Intervals,
  type Metrics,
  worseFigures,
} from "../../../../core/learning";
import UiStat from "../../../ui/UiStat.vue";

const props = defineProps<{
  metrics: Metrics;
  baseline: Metrics | null;
  intervals?: Intervals | null;
}>();

const worse = computed(() => worseFigures(props.metrics, props.baseline));
</script>

<template>
  <section class="card fields" aria-label="Figures">
    <UiStat
      v-for="figure in figuresOf(metrics)"
      :key="figure.key"
      :label="figure.label"
      :value="formatFigure(figure, metrics)"
      :beside="`baseline ${formatFigure(figure, baseline)}`"
      :hint="figure.meaning"
      :is-bad="worse.includes(figure.key)"
    >
      <p v-if="formatInterval(figure, intervals)" class="fine" :title="INTERVAL_MEANING">
        Likely {{ formatInterval(figure, intervals) }}
      </p>
      <p v-if="worse.includes(figure.key)">
        <span class="badge bad">Worse than the baseline</span>
      </p>
    </UiStat>
  </section>
</template>

<style scoped>
.fields {
  grid-template-columns: repeat(auto-fit, minmax(170px, 1fr));
}
</style>
