<script setup lang="ts">
import { ticks } from "d3-array";
import { useTemplateRef } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import { followDrag, type Point, pointIn, useSize } from "../../../ui/drawing";
import type { Playback } from "./usePlayback";

const LEFT = 116;
const RIGHT = 24;
const AXIS = 20;

// A plot over time with the playback's cursor. Its slot draws from (0, 0) to (width, height).
const props = defineProps<{ label: string; until: number; playback: Playback; axis?: boolean }>();

const svg = useTemplateRef("svg");
const size = useSize(useTemplateRef("frame"));
const width = (): number => Math.max(1, size.width - LEFT - RIGHT);
const height = (): number => Math.max(1, size.height - (props.axis ? AXIS : 0));
const xOf = (time: number): number => (time / props.until) * width();

function scrub(event: PointerEvent): void {
  const seek = ({ x }: Point): void => props.playback.seek(((x - LEFT) / width()) * props.until);
  const pressed = pointIn(svg.value!, event);
  if (pressed.x < LEFT) return;
  seek(pressed);
  followDrag(svg.value!, seek);
}
</script>

<template>
  <div ref="frame" class="frame">
    <svg ref="svg" role="img" :aria-label="label" @pointerdown="scrub">
      <g :transform="`translate(${LEFT} 0)`">
        <g v-for="tick in ticks(0, until, 7)" :key="tick" :transform="`translate(${xOf(tick)} 0)`">
          <line class="rule" :y2="height()" />
          <text v-if="axis" :y="height() + 13" text-anchor="middle">{{ formatNumber(tick) }}</text>
        </g>
        <slot :width="width()" :height="height()" />
        <g :transform="`translate(${xOf(playback.time)} 0)`">
          <rect
            class="future"
            x="1"
            :width="Math.max(0, width() - xOf(playback.time))"
            :height="height()"
          />
          <line class="cursor" :y2="height()" />
        </g>
      </g>
    </svg>
  </div>
</template>

<style scoped src="../frame.css"></style>
<style scoped>
.rule {
  stroke: var(--border);
}
.future {
  fill: var(--background);
  opacity: 0.65;
}
.cursor {
  stroke: var(--text-muted);
}
</style>
