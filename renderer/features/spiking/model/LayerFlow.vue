<script setup lang="ts">
import { computed, useTemplateRef } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import type { RowAsSpikes } from "../../../../core/usecases/runAsSpikes";
import { shorten, useSize } from "../../../ui/drawing";
import { stageTitle } from "./stageTitle";

const TOP = 30;
const BOTTOM = 8;
const LETTER_WIDTH = 6.5;
const MOST_IN_COLUMN = 16;
const MOST_SHOWN = 128;

const props = defineProps<{ run: RowAsSpikes; time: number }>();
const emit = defineEmits<{ watch: [node: number] }>();

const size = useSize(useTemplateRef("frame"));

/** The room for the names of inputs, and of outputs. */
const left = computed(() => Math.max(140, 0.18 * size.width));
const right = computed(() => Math.max(110, 0.14 * size.width));

const layers = computed(() =>
  props.run.stages.map(({ first, times, values }, depth, { length }) => {
    const isOuter = depth === 0 || depth === length - 1;
    const count = Math.min(values.length, MOST_SHOWN);
    const columns = Math.ceil(count / (isOuter ? 2 * MOST_IN_COLUMN : MOST_IN_COLUMN));
    const rows = Math.ceil(count / columns);
    const room = Math.max(1, size.height - TOP - BOTTOM);
    const pitch = Math.min(30, room / rows);
    const x =
      left.value + (depth / (length - 1)) * Math.max(1, size.width - left.value - right.value);
    const [low, high] = [Math.min(...values.slice(0, count)), Math.max(...values.slice(0, count))];
    const title = stageTitle(depth, length);
    return {
      x,
      title: count < values.length ? `${title} (${count} of ${values.length})` : title,
      radius: Math.min(8, 0.42 * pitch),
      side: !isOuter || columns > 1 || pitch < 11 ? 0 : depth === 0 ? -1 : 1,
      nodes: values.slice(0, count).map((value, at) => ({
        node: first + at,
        value,
        firesAt: times[at],
        strength: 0.2 + (0.8 * (value - low)) / (high - low || 1),
        x: x + (Math.floor(at / rows) - (columns - 1) / 2) * Math.min(pitch, 18),
        y: TOP + room / 2 + ((at % rows) - (rows - 1) / 2) * pitch,
      })),
    };
  }),
);
</script>

<template>
  <div ref="frame" class="frame">
    <svg role="img" aria-label="The layers, with each neuron filled once it has fired">
      <g
        v-for="({ x, title, radius, side, nodes }, depth) in layers"
        :key="depth"
        :class="{ inputs: depth === 0 }"
      >
        <text :x="x" y="20" text-anchor="middle" class="title">{{ title }}</text>
        <path
          v-if="depth > 0"
          :transform="`translate(${(x + layers[depth - 1].x) / 2} ${(size.height + TOP - BOTTOM) / 2})`"
          d="M-10 0h20m-5 -5 5 5 -5 5"
        />
        <g
          v-for="each in nodes"
          :key="each.node"
          :transform="`translate(${each.x} ${each.y})`"
          @click="depth > 0 && emit('watch', each.node)"
        >
          <title>
            {{ run.recording.names[each.node] }}: a spike at {{ formatNumber(each.firesAt) }} means
            {{ formatNumber(each.value) }}
          </title>
          <circle
            :r="radius"
            :class="{ watched: each.node === run.recording.watched?.node }"
            :fill-opacity="each.firesAt <= time ? each.strength : 0"
          />
          <text v-if="side" :x="14 * side" y="4" :text-anchor="side < 0 ? 'end' : 'start'">
            {{
              shorten(
                run.recording.names[each.node],
                Math.floor(((side < 0 ? left : right) - 16) / LETTER_WIDTH),
              )
            }}
          </text>
        </g>
      </g>
    </svg>
  </div>
</template>

<style scoped src="../frame.css"></style>
<style scoped>
svg {
  color: var(--series-1);
}
.title {
  fill: var(--text);
  font-weight: 600;
}
path {
  fill: none;
  stroke: var(--series-8);
}
circle {
  fill: currentColor;
  stroke: currentColor;
  cursor: pointer;
}
.inputs circle {
  color: var(--series-3);
  cursor: default;
}
.watched {
  stroke: var(--text);
  stroke-width: 2;
}
</style>
