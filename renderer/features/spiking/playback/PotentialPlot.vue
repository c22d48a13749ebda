<script setup lang="ts">
import { ticks } from "d3-array";
import { computed } from "vue";
import { formatNumber } from "../../../../core/base";
import type { Recording } from "../../../../core/spiking";
import TimeFrame from "./TimeFrame.vue";
import type { Playback } from "./usePlayback";

const MOST_DOTS = 500;

const props = defineProps<{
  recording: Recording;
  watched: NonNullable<Recording["watched"]>;
  playback: Playback;
}>();

const range = computed(() => {
  const { values, threshold } = props.watched;
  const low = values.reduce((least, value) => Math.min(least, value), threshold);
  const high = values.reduce((most, value) => Math.max(most, value), threshold);
  const margin = 0.1 * (high - low || 1);
  return { low: low - margin, high: high + margin };
});
/** From 0 at the top of the plot to 1 at its bottom. */
const down = (value: number): number =>
  (range.value.high - value) / (range.value.high - range.value.low);

function potentialAt(time: number): number | undefined {
  const { times, values } = props.watched;
  const next = times.findIndex((corner) => corner >= time);
  if (next <= 0) return values[next];
  const share = (times[next] - time) / (times[next] - times[next - 1]);
  return Number((values[next] + share * (values[next - 1] - values[next])).toFixed(10));
}

const line = computed(() => {
  const { times, values } = props.watched;
  return Array.from(
    times,
    (time, at) => `${(time / props.recording.until).toFixed(5)},${down(values[at]).toFixed(4)}`,
  ).join(" ");
});
const dots = computed(() => {
  const { nodes, times } = props.recording.spikes;
  const own = times.filter((_, at) => nodes[at] === props.watched.node);
  return own.length > MOST_DOTS
    ? []
    : Array.from(own, (time) => ({
        x: time / props.recording.until,
        y: down(potentialAt(time) ?? 0),
      }));
});
</script>

<template>
  <div class="view plot">
    <div class="row hint heading">
      <span class="caption">Potential of</span>
      <slot />
      <span class="number grow"
        >is {{ formatNumber(potentialAt(playback.time)) }} at the cursor</span
      >
      <span class="row"><i class="dash" />Threshold {{ formatNumber(watched.threshold) }}</span>
      <span class="row"><i class="dot" />Spike</span>
    </div>
    <TimeFrame
      v-slot="{ width, height }"
      class="grow"
      axis
      :label="`Potential of ${recording.names[watched.node]} against its threshold`"
      :until="recording.until"
      :playback="playback"
    >
      <text
        v-for="tick in ticks(range.low, range.high, Math.max(2, height / 30))"
        :key="tick"
        x="-10"
        :y="Math.max(9, down(tick) * height + 4)"
        text-anchor="end"
      >
        {{ formatNumber(tick) }}
      </text>
      <g :transform="`scale(${width} ${height})`">
        <line
          class="threshold"
          x2="1"
          :y1="down(watched.threshold)"
          :y2="down(watched.threshold)"
        />
        <polyline :points="line" />
      </g>
      <circle v-for="({ x, y }, at) in dots" :key="at" :cx="x * width" :cy="y * height" r="3.5" />
    </TimeFrame>
  </div>
</template>

<style scoped>
.plot {
  height: auto;
  border-top: 1px solid var(--border);
}
.heading {
  padding: 5px 24px 3px 0;
  white-space: nowrap;
}
.caption {
  width: 108px;
  text-align: right;
}
line,
polyline {
  fill: none;
  vector-effect: non-scaling-stroke;
}
polyline {
  stroke: var(--series-1);
  stroke-width: 1.75;
  stroke-linejoin: round;
}
.threshold {
  stroke: var(--series-2);
  stroke-dasharray: 5 4;
}
circle {
  fill: var(--series-1);
}
.dash {
  width: 16px;
  border-top: 1px dashed var(--series-2);
}
.dot {
  width: 7px;
  height: 7px;
  margin-left: 8px;
  border-radius: 50%;
  background: var(--series-1);
}
</style>
