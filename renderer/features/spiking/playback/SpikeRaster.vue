<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base/words";
import type { Recording } from "../../../../core/spiking/simulator/recording";
import { shorten } from "../drawing";
import TimeFrame from "./TimeFrame.vue";
import type { Playback } from "./usePlayback";

const [TOP, LABEL_HEIGHT] = [6, 12];
/** Spikes that fall in one cell of so fine a grid are drawn once. */
const [COLUMNS, ROWS] = [2000, 300];

const props = defineProps<{ recording: Recording; playback: Playback }>();
const emit = defineEmits<{ watch: [node: number] }>();

const count = computed(() => Math.max(1, props.recording.names.length));
const pitch = (height: number): number => Math.max(1, height - 2 * TOP) / count.value;

/** In units of the whole time across, and of one node down. */
const marks = computed(() => {
  const { spikes, until, inputCount } = props.recording;
  const tall = Math.max(count.value < 12 ? 0.7 : 1, count.value / 60);
  const paths = { inputs: "", neurons: "" };
  const drawn = new Set<number>();
  spikes.nodes.forEach((node, at) => {
    const across = spikes.times[at] / until;
    const cell = Math.round(across * COLUMNS) * ROWS + Math.floor((node / count.value) * ROWS);
    if (drawn.has(cell)) return;
    drawn.add(cell);
    paths[node < inputCount ? "inputs" : "neurons"] +=
      `M${across.toFixed(4)} ${node + (1 - tall) / 2}v${tall}`;
  });
  return paths;
});

/** As many as fit, counted from the watched neuron so that it is always among them. */
function labelled(height: number): number[] {
  const every = Math.ceil(LABEL_HEIGHT / pitch(height));
  const first = (props.recording.watched?.node ?? 0) % every;
  const length = Math.ceil((props.recording.names.length - first) / every);
  return Array.from({ length }, (_, at) => first + at * every);
}
</script>

<template>
  <TimeFrame
    v-slot="{ width, height }"
    :label="`Spike raster: ${countOf(recording.spikeCount, 'neuron spike')}`"
    :until="recording.until"
    :playback="playback"
  >
    <g :transform="`translate(0 ${TOP}) scale(${width} ${pitch(height)})`">
      <rect
        v-if="recording.watched"
        class="band"
        :y="recording.watched.node"
        width="1"
        height="1"
      />
      <path class="inputs" :d="marks.inputs" />
      <path class="neurons" :d="marks.neurons" />
    </g>
    <text
      v-for="node in labelled(height)"
      :key="node"
      :class="{ neuron: node >= recording.inputCount, watched: node === recording.watched?.node }"
      x="-10"
      :y="TOP + (node + 0.5) * pitch(height) + 4"
      text-anchor="end"
      @click="node >= recording.inputCount && emit('watch', node)"
    >
      {{ shorten(recording.names[node], 16) }}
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
