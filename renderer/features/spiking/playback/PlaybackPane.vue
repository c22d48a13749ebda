<script setup lang="ts">
import { Pause, Play, StepBack, StepForward } from "@lucide/vue";
import { computed } from "vue";
import { countOf, formatNumber } from "../../../../core/base";
import type { Recording } from "../../../../core/spiking";
import { useCommands } from "../../../shell/commands";
import UiButton from "../../../ui/UiButton.vue";
import PotentialPlot from "./PotentialPlot.vue";
import SpikeRaster, { type Lane } from "./SpikeRaster.vue";
import type { Playback } from "./usePlayback";

const MOST_CHOICES = 2000;
const VERBS = { arrival: "reaches", bend: "turns a corner at", end: "dies away at" };

const props = defineProps<{ recording: Recording; playback: Playback; lanes?: Lane[] }>();
const emit = defineEmits<{ watch: [node: number] }>();

const neurons = computed(() => {
  const { names, inputCount, watched } = props.recording;
  const nodes = [...names.keys()].slice(inputCount, inputCount + MOST_CHOICES);
  return watched && !nodes.includes(watched.node) ? [...nodes, watched.node] : nodes;
});

const status = computed(() => {
  const { names, spikeCount, eventCount, until, events } = props.recording;
  const { event, time, passed } = props.playback;
  if (!event) return "Nothing has happened yet";
  if (event.time !== time && (time >= until || passed === events.length)) {
    return `${countOf(spikeCount, "neuron spike")}, ${countOf(eventCount, "event")} (spikes, and corners of responses)`;
  }
  const { kind, node, source } = event;
  const what =
    kind === "spike"
      ? `${names[node]} fires`
      : `the response to ${names[source]} ${VERBS[kind]} ${names[node]}`;
  return `Event ${formatNumber(passed)}: ${what}`;
});

useCommands([
  {
    id: "spiking.play",
    title: "Play or Pause",
    menu: "Run",
    keys: "F5",
    run: () => props.playback.toggle(),
  },
  {
    id: "spiking.next",
    title: "Next Event",
    menu: "Run",
    keys: "F10",
    run: () => props.playback.step(1),
  },
  {
    id: "spiking.previous",
    title: "Previous Event",
    menu: "Run",
    keys: "Shift+F10",
    run: () => props.playback.step(-1),
  },
]);
</script>

<template>
  <div class="view">
    <div class="toolbar transport">
      <UiButton
        primary
        :icon="playback.isPlaying ? Pause : Play"
        :label="playback.isPlaying ? 'Pause' : 'Play'"
        @click="playback.toggle()"
      />
      <UiButton :icon="StepBack" label="Previous event" @click="playback.step(-1)" />
      <UiButton :icon="StepForward" label="Next event" @click="playback.step(1)" />
      <input
        type="range"
        aria-label="Time"
        min="0"
        :max="recording.until"
        step="any"
        :value="playback.time"
        @input="playback.seek(($event.target as HTMLInputElement).valueAsNumber)"
      />
      <span class="number time">t = {{ formatNumber(playback.time, 5) }}</span>
      <p
        class="grow truncate muted"
        role="status"
        :aria-live="playback.isPlaying ? 'off' : 'polite'"
        :title="status"
      >
        {{ status }}
      </p>
    </div>
    <SpikeRaster
      class="raster"
      :lanes="lanes"
      :recording="recording"
      :playback="playback"
      @watch="emit('watch', $event)"
    />
    <PotentialPlot
      v-if="recording.watched"
      class="potential"
      :recording="recording"
      :watched="recording.watched"
      :playback="playback"
    >
      <select
        aria-label="Neuron whose potential shows"
        :value="recording.watched.node"
        @change="emit('watch', Number(($event.target as HTMLSelectElement).value))"
      >
        <option v-for="node in neurons" :key="node" :value="node">
          {{ recording.names[node] }}
        </option>
      </select>
    </PotentialPlot>
  </div>
</template>

<style scoped>
.transport {
  flex-wrap: nowrap;
  gap: 6px;
}
.transport > input {
  flex: none;
  width: clamp(70px, 16%, 240px);
  margin: 0 6px;
}
.time {
  flex: none;
  min-width: 72px;
}
.raster {
  flex: 1 1 0;
}
.potential {
  flex: 1.25 1 0;
}
select {
  max-width: 160px;
  height: 24px;
}
</style>
