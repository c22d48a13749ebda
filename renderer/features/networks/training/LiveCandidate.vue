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
    <div class="row wrap head">
      <h3>{{ title }}</h3>
      <span v-if="isLeading" class="badge accent">Best so far</span>
      <span class="hint number status">{{ status }}</span>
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
.head {
  row-gap: 2px;
}
.status {
  margin-left: auto;
}
/* Where the candidates do not fit side by side, they lie low, so that all are still in view. */
@container (width < 714px) {
  .card {
    display: grid;
    grid-template: auto 1fr / 150px minmax(0, 1fr);
    gap: 8px;
    padding: 12px 12px 4px;
  }
  .curve {
    grid-area: 1 / 2 / 3;
    height: clamp(120px, 20vh, 240px);
  }
  .status {
    flex-basis: 100%;
  }
}
</style>
