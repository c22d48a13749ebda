<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base";
import type { Recording } from "../../../../core/spiking";
import { shorten } from "../../../ui/drawing";
import TimeFrame from "./TimeFrame.vue";
import type { Playback } from "./usePlayback";

/** A row of the raster, which a range of nodes shares. */
export interface Lane {
  title: string;
  first: number;
  count: number;
}

const TOP = 6;
const LABEL_HEIGHT = 12;
/** Spikes that fall in one cell of so fine a grid are drawn once. */
const COLUMNS = 2000;
const ROWS = 300;

/** Without `lanes`, each node has its own. */
const props = defineProps<{ recording: Recording; playback: Playback; lanes?: Lane[] }>();
const emit = defineEmits<{ watch: [node: number] }>();

const shown = computed(
  () => props.lanes ?? props.recording.names.map((title, first) => ({ title, first, count: 1 })),
);
const pitch = (height: number): number =>
  Math.max(1, height - 2 * TOP) / Math.max(1, shown.value.length);

/** The middle of each node's marks, in lanes from the top. */
const middles = computed(() => {
  const middles = new Map<number, number>();
  shown.value.forEach(({ first, count }, lane) => {
    for (let at = 0; at < count; at++)
      middles.set(first + at, lane + 0.15 + (0.7 * (at + 0.5)) / count);
  });
  return middles;
});
const watchedLane = computed(() =>
  Math.floor(middles.value.get(props.recording.watched?.node ?? -1) ?? -1),
);

/** In units of the whole time across, and of one lane down. */
const marks = computed(() => {
  const { spikes, until, inputCount } = props.recording;
  const { length } = shown.value;
  const tall = Math.max(props.lanes ? 0.22 : 0.7, length / 40);
  const paths = { inputs: "", neurons: "" };
  const drawn = new Set<number>();
  spikes.nodes.forEach((node, at) => {
    const across = spikes.times[at] / until;
    const middle = middles.value.get(node);
    if (middle === undefined) return;
    const cell = Math.round(across * COLUMNS) * ROWS + Math.floor((middle / length) * ROWS);
    if (drawn.has(cell)) return;
    drawn.add(cell);
    paths[node < inputCount ? "inputs" : "neurons"] +=
      `M${across.toFixed(4)} ${(middle - tall / 2).toFixed(2)}v${tall}`;
  });
  return paths;
});

/** As many lanes as fit, counted from the watched one so that it is always among them. */
function labelled(height: number): number[] {
  const every = Math.ceil(LABEL_HEIGHT / pitch(height));
  const first = Math.max(0, watchedLane.value) % every;
  const length = Math.ceil((shown.value.length - first) / every);
  return Array.from({ length }, (_, at) => first + at * every);
}

const isNeuron = (lane: number): boolean => shown.value[lane].first >= props.recording.inputCount;
</script>

<template>
  <TimeFrame
    v-slot="{ width, height }"
    :label="`Spike raster: ${countOf(recording.spikeCount, 'neuron spike')}`"
    :until="recording.until"
    :playback="playback"
  >
    <g :transform="`translate(0 ${TOP}) scale(${width} ${pitch(height)})`">
      <rect v-if="watchedLane >= 0" class="band" :y="watchedLane" width="1" height="1" />
      <path class="inputs" :d="marks.inputs" />
      <path class="neurons" :d="marks.neurons" />
    </g>
    <text
      v-for="lane in labelled(height)"
      :key="lane"
      :class="{ neuron: isNeuron(lane), watched: lane === watchedLane }"
      x="-10"
      :y="TOP + (lane + 0.5) * pitch(height) + 4"
      text-anchor="end"
      @click="isNeuron(lane) && emit('watch', shown[lane].first)"
    >
      {{ shorten(shown[lane].title, 16) }}
    </text>
  </TimeFrame>
</template>

<style scoped>
path {
  stroke-width: 2.5;
  vector-effect: non-scaling-stroke;
}
.inputs {
  stroke: var(--series-3);
}
.neurons {
  stroke: var(--series-1);
}
.band {
  fill: var(--selected);
}
.neuron {
  cursor: pointer;
}
.watched {
  fill: var(--accent-text);
  font-weight: 600;
}
</style>
