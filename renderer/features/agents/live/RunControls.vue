<script setup lang="ts">
import { Pause, Play, Square } from "@lucide/vue";
import { computed } from "vue";
import { countOf } from "../../../../core/base/words";
import { useCommands } from "../../../shell/commands";
import UiButton from "../../../ui/UiButton.vue";
import type { AgentRun } from "./useAgentRun";

const SPEEDS = [1, 10, 100, 1000, 10_000];

const props = defineProps<{ run: AgentRun; canStart: boolean; replays: boolean }>();
const emit = defineEmits<{ start: [] }>();

const { state, options, view, pause, stop } = props.run;
const go = (): void => (state.value === "idle" ? emit("start") : pause(state.value === "running"));
const progress = computed(() => {
  if (!view.value) return "";
  const { rowCount, rowTotal = 0 } = view.value;
  const rows =
    rowCount < rowTotal
      ? `${rowCount.toLocaleString("en-US")} of ${countOf(rowTotal, "row")}`
      : countOf(rowCount, "row");
  return state.value === "running" && !props.replays ? `${rows}, watching for more` : rows;
});
useCommands([
  {
    id: "agents.start",
    title: "Start or Pause Agent",
    menu: "Run",
    keys: "Mod+Enter",
    enabled: () => props.canStart,
    run: go,
  },
  {
    id: "agents.stop",
    title: "Stop Agent",
    menu: "Run",
    enabled: () => state.value !== "idle",
    run: stop,
  },
]);
</script>

<template>
  <UiButton
    class="go"
    :primary="state !== 'running'"
    :icon="state === 'running' ? Pause : Play"
    :disabled="!canStart"
    @click="go"
  >
    {{ { idle: "Start", running: "Pause", paused: "Resume" }[state] }}
  </UiButton>
  <UiButton :icon="Square" :disabled="state === 'idle'" @click="stop">Stop</UiButton>
  <select v-if="replays" v-model="options.speed" aria-label="Speed of the replay">
    <option v-for="speed in SPEEDS" :key="speed" :value="speed">
      {{ countOf(speed, "row") }} a second
    </option>
    <option :value="null">Full speed</option>
  </select>
  <span class="muted number truncate">{{ progress }}</span>
</template>

<style scoped>
.go {
  min-width: 92px;
}
</style>
