<script setup lang="ts">
import { Dices, Pause, Play } from "@lucide/vue";
import { computed, onScopeDispose, ref, watch } from "vue";
import { countOf } from "../../../../core/base";
import type { PatternSet } from "../../../../core/spiking";
import { useSession } from "../../../ipc/work";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import PatternGrid from "./PatternGrid.vue";

const FRAME_MS = 450;

const props = defineProps<{ stored: PatternSet; chosen: number }>();

const session = useSession();
const percent = ref(20);
const seed = ref(1);
const frame = ref(0);
const timer = ref<number>();
const { value: recall, error } = useLatest(
  () => ({
    stored: props.stored,
    cue: props.stored.patterns[props.chosen],
    noise: percent.value / 100,
    seed: seed.value,
  }),
  (input) => session.call("spiking.recall", input),
);
const last = computed(() => (recall.value?.frames.length ?? 1) - 1);

const verdict = computed(() => {
  if (!recall.value || frame.value < last.value) return undefined;
  const { settled, nearest } = recall.value;
  const iterations = countOf(last.value, "iteration");
  const found = `pattern ${nearest.pattern + 1}`;
  const isRight = props.stored.patterns[nearest.pattern] === props.stored.patterns[props.chosen];
  const result =
    nearest.wrongCells > 0
      ? `it is ${countOf(nearest.wrongCells, "cell")} away from ${found}`
      : `it recalled ${found}${isRight ? "" : " instead"}`;
  const isGood = settled && isRight && nearest.wrongCells === 0;
  return {
    isGood,
    text: `${settled ? "Equilibrium" : "No equilibrium"} after ${iterations}: ${result}.`,
  };
});

function pause(): void {
  clearInterval(timer.value);
  timer.value = undefined;
}

function play(): void {
  pause();
  if (frame.value >= last.value) frame.value = 0;
  timer.value = window.setInterval(() => ++frame.value >= last.value && pause(), FRAME_MS);
}

watch(recall, () => {
  frame.value = 0;
  play();
});
onScopeDispose(pause);
</script>

<template>
  <UiNotice v-if="error" tone="error" class="both">{{ error }}</UiNotice>
  <ProgressBar v-else-if="!recall" class="both" label="Recalling" />
  <template v-else>
    <section class="stack">
      <h3>With {{ percent }}% noise</h3>
      <PatternGrid label="The noisy cue" :width="stored.width" :cells="recall.frames[0]" />
      <div class="row">
        <UiButton :icon="Dices" label="Other noise" @click="seed++" />
        <input
          v-model.number="percent"
          class="grow"
          type="range"
          min="0"
          max="50"
          aria-label="Noise, in per cent"
        />
      </div>
      <p class="hint">That share of the cells is flipped.</p>
    </section>
    <section class="stack">
      <h3>Recall, iteration {{ frame }}</h3>
      <PatternGrid
        label="The network's state"
        :width="stored.width"
        :cells="recall.frames[Math.min(frame, last)]"
      />
      <div class="row">
        <UiButton
          primary
          :icon="timer ? Pause : Play"
          :label="timer ? 'Pause' : 'Play'"
          @click="timer ? pause() : play()"
        />
        <input
          v-model.number="frame"
          class="grow"
          type="range"
          min="0"
          :max="last"
          aria-label="Iteration"
          @input="pause"
        />
      </div>
      <p class="hint">A fuller cell's neuron fired earlier.</p>
    </section>
    <div class="all" role="status">
      <UiNotice v-if="verdict" :tone="verdict.isGood ? 'good' : 'warning'">{{
        verdict.text
      }}</UiNotice>
      <UiNotice v-else
        >Settling. The output filter reports equilibrium once an iteration changes almost
        nothing.</UiNotice
      >
    </div>
  </template>
</template>

<style scoped>
.both {
  grid-column: span 2;
}
.all {
  grid-column: 1 / -1;
}
</style>
