<script setup lang="ts">
import { Pause, Play, Square } from "@lucide/vue";
import { storeToRefs } from "pinia";
import { computed } from "vue";
import { formatNumber } from "../../../../core/base";
import { type KindForm, linesOfRun, LOSS_MEANING, stepTitle } from "../../../../core/learning";
import { useOwnTab } from "../../../shell/tabs";
import { lossChart } from "../lossChart";
import LiveCandidate from "./LiveCandidate.vue";
import { useTraining } from "./trainingStore";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import { typedNumber } from "../../../ui/typedNumber";
import { seriesColor } from "../../../ui/theme";
import UiButton from "../../../ui/UiButton.vue";
import UiStat from "../../../ui/UiStat.vue";

const props = defineProps<{ rate?: number; step?: string; kinds?: KindForm[] }>();

const training = useTraining();
const { live, isPaused } = storeToRefs(training);
const tab = useOwnTab();

const last = computed(() => live.value?.history.at(-1));
const chart = computed(() => lossChart(linesOfRun(live.value?.history ?? []), props.step));
const allLines = computed(() =>
  (live.value?.candidates ?? []).flatMap(({ history }) => linesOfRun(history)),
);
const leastLoss = computed(() =>
  Math.min(...(live.value?.candidates ?? []).map(({ leastLoss = Infinity }) => leastLoss)),
);
const timeLeft = computed(() => {
  const seconds = live.value?.secondsLeft;
  if (seconds === undefined || !Number.isFinite(seconds)) return "–";
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
});

function changeRate({ target }: Event): void {
  const rate = typedNumber((target as HTMLInputElement).value);
  if (rate > 0) training.control({ rate });
}
const legend = computed(() => new Map(allLines.value.map(({ label, color }) => [label, color])));
</script>

<template>
  <section class="view grow" aria-label="Training">
    <div class="toolbar">
      <UiButton
        :icon="isPaused ? Play : Pause"
        @click="training.control(isPaused ? 'resume' : 'pause')"
        >{{ isPaused ? "Continue" : "Pause" }}</UiButton
      >
      <UiButton :icon="Square" @click="training.control('stop')">Stop and keep</UiButton>
      <UiButton quiet @click="training.cancel()">Cancel</UiButton>
      <span class="grow" />
      <label
        v-if="rate"
        class="row"
        title="The learning rate: the size of each step. Lower it if the loss jumps about."
        >Rate <input v-once inputmode="decimal" :value="rate" @change="changeRate"
      /></label>
    </div>
    <div v-if="live?.candidates" class="scroll padded stack">
      <p class="muted">
        All are compared on the same validation rows. The best is kept, or a blend.
        <template v-if="live.folds"
          >{{ live.foldsDone }} of {{ live.folds }} folds are done.</template
        >
      </p>
      <p class="row hint">
        <template v-for="[label, color] in legend" :key="label">
          <span class="swatch" :style="{ background: seriesColor(color) }" />{{ label }}
        </template>
      </p>
      <div class="candidates">
        <LiveCandidate
          v-for="learner in live.candidates"
          :key="learner.candidate"
          :learner
          :all-lines
          :kind="kinds?.find(({ algorithms }) => algorithms[0] === learner.candidate)"
          :is-leading="learner.leastLoss === leastLoss"
          :is-shown="tab?.isActive.value === true"
        />
      </div>
      <p class="hint">{{ LOSS_MEANING }}</p>
    </div>
    <div v-else class="scroll padded stack">
      <div class="fields">
        <UiStat
          :label="stepTitle(step)"
          :hint="step ? undefined : 'Full passes.'"
          :value="formatNumber(live?.epoch ?? 0)"
          :beside="live && `of ${formatNumber(live.epochs)}`"
        />
        <UiStat
          v-if="live?.folds"
          label="Folds done"
          :value="String(live.foldsDone)"
          :beside="`of ${live.folds}`"
        />
        <UiStat
          :label="last?.validationLoss === null ? 'Training loss' : 'Validation loss'"
          hint="Lower is better."
          :value="formatNumber(last?.validationLoss ?? last?.trainingLoss, 3)"
        />
        <UiStat
          label="Rows a second"
          :value="isPaused ? 'Paused' : formatNumber(live?.rowsPerSecond, 3)"
        />
        <UiStat label="Most time left" :value="timeLeft" hint="Often less." />
      </div>
      <EmptyState
        v-if="!last"
        :title="live ? `The first ${step ?? 'epoch'} is under way` : 'Preparing the rows'"
      >
        The curve starts when the model has seen every row once.
      </EmptyState>
      <ChartCanvas
        v-else-if="tab?.isActive.value"
        class="grow curve"
        :label="`Loss by ${step ?? 'epoch'}`"
        :config="chart"
      />
      <p class="hint">{{ LOSS_MEANING }}</p>
    </div>
  </section>
</template>

<style scoped>
input {
  width: 90px;
}
.fields {
  grid-template-columns: repeat(auto-fit, minmax(96px, 1fr));
}
.candidates {
  display: grid;
  flex-shrink: 0;
  grid-template-columns: repeat(auto-fit, minmax(230px, 1fr));
  gap: 12px;
}
.scroll {
  container-type: inline-size;
}
@container (width < 714px) {
  .candidates {
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
  }
}
.curve {
  min-height: 220px;
}
</style>
