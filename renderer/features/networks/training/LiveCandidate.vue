<script setup lang="ts">
import { computed } from "vue";
import { formatNumber } from "../../../../core/base";
import { type KindForm, linesOfRun, type LossLine, stepTitle } from "../../../../core/learning";
import type { LiveLearner } from "../../../../main/ipc/calls/networks";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import UiStat from "../../../ui/UiStat.vue";
import { lossChart } from "../lossChart";

const props = defineProps<{
  learner: LiveLearner;
  kind?: KindForm;
  /** Those of every candidate. */
  allLines: LossLine[];
  isLeading: boolean;
  isShown: boolean;
}>();

const title = computed(() => props.kind?.title ?? "");
const step = computed(() => stepTitle(props.kind?.step));
const chart = computed(() =>
  lossChart(linesOfRun(props.learner.history), props.kind?.step, props.allLines),
);
const status = computed(() => {
  const { isDone, epoch, epochs } = props.learner;
  if (isDone) return "Done";
  return epochs > 0 ? `${step.value} ${formatNumber(epoch)} of ${formatNumber(epochs)}` : "Waiting";
});
</script>

<template>
  <section class="card stack" :aria-label="title">
    <div class="row">
      <h3>{{ title }}</h3>
      <span v-if="isLeading" class="badge accent">Best so far</span>
      <span class="grow" />
      <span class="hint number">{{ status }}</span>
    </div>
    <UiStat label="Least validation loss" :value="formatNumber(learner.leastLoss, 3)" />
    <div class="curve">
      <ChartCanvas
        v-if="isShown && learner.history.length > 0"
        :label="`Loss of the ${title.toLowerCase()}`"
        :config="chart"
      />
    </div>
  </section>
</template>

<style scoped>
.card {
  min-width: 0;
}
.curve {
  display: grid;
  height: clamp(190px, 38vh, 420px);
}
</style>
