<script setup lang="ts">
import { Pause, Play, RotateCcw, Square } from "@lucide/vue";
import { computed } from "vue";
import { countOf } from "../../../../core/base/words";
import { useCommands } from "../../../shell/commands";
import { openDialog } from "../../../ui/dialogs";
import UiButton from "../../../ui/UiButton.vue";
import type { AgentRun } from "./agentRun";
import StartOverDialog from "./StartOverDialog.vue";

const SPEEDS = [1, 10, 100, 1000, 10_000];

const props = defineProps<{
  run: AgentRun;
  canStart: boolean;
  replays: boolean;
  writes: boolean;
}>();
const emit = defineEmits<{ start: [] }>();

const { state, options, view, history, pause, stop, forget } = props.run;
const go = (): void => (state.value === "idle" ? emit("start") : pause(state.value === "running"));
const canStartOver = computed(() => state.value === "idle" && history.value.hasPlace);

async function startOver(): Promise<void> {
  const details = { alertCount: history.value.alertCount, writes: props.writes };
  if (!(await openDialog<boolean>(StartOverDialog, details))) return;
  await forget();
  emit("start");
}

const progress = computed(() => {
  if (!view.value) return canStartOver.value ? "Goes on from where it stopped" : "";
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
  {
    id: "agents.startOver",
    title: "Start Agent Over…",
    menu: "Run",
    enabled: () => props.canStart && canStartOver.value,
    run: startOver,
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
  <UiButton v-if="canStartOver" :icon="RotateCcw" :disabled="!canStart" @click="startOver"
    >Start over…</UiButton
  >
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
