<script setup lang="ts">
import { ticks } from "d3-array";
import { computed, useTemplateRef } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import { useSize } from "../../../ui/drawing";
import { type Extent, makeScale } from "./scale";

// Axes around an SVG plot, as wide as its place. The slot draws with the two scales.
const props = defineProps<{
  label: string;
  x: Extent;
  y: Extent;
  height: number;
  xTitle?: string;
  yTitle?: string;
}>();

const frame = useTemplateRef("frame");
const size = useSize(frame);

const format = (tick: number): string => formatNumber(tick, 7);
const yTicks = computed(() => ticks(props.y.low, props.y.high, Math.max(2, props.height / 64)));
const box = computed(() => ({
  left: Math.max(32, 12 + 6.5 * Math.max(...yTicks.value.map((tick) => format(tick).length))),
  right: size.width - 14,
  top: props.yTitle ? 24 : 10,
  bottom: props.height - (props.xTitle ? 38 : 24),
}));
const across = computed(() => makeScale(props.x, box.value.left, box.value.right));
const up = computed(() => makeScale(props.y, box.value.bottom, box.value.top));
const xTicks = computed(() => ticks(props.x.low, props.x.high, size.width / 90));

/** The values under the pointer. */
function locate({ clientX, clientY }: PointerEvent): { x: number; y: number } {
  const { left, top } = frame.value?.getBoundingClientRect() ?? { left: 0, top: 0 };
  return { x: across.value.valueAt(clientX - left), y: up.value.valueAt(clientY - top) };
}
defineExpose({ locate });
</script>

<template>
  <div ref="frame" class="frame" :style="{ height: `${height}px` }">
    <svg :width="size.width" :height="height" role="group" :aria-label="label">
      <g aria-hidden="true">
        <g v-for="tick in yTicks" :key="tick" :transform="`translate(0 ${up.at(tick)})`">
          <line :x1="box.left" :x2="box.right" />
          <text :x="box.left - 8" dy="0.34em" text-anchor="end">{{ format(tick) }}</text>
        </g>
        <g v-for="tick in xTicks" :key="tick" :transform="`translate(${across.at(tick)} 0)`">
          <line :y1="box.top" :y2="box.bottom + 4" />
          <text :y="box.bottom + 18" text-anchor="middle">{{ format(tick) }}</text>
        </g>
        <text v-if="yTitle" class="medium" y="12">{{ yTitle }}</text>
        <text
          v-if="xTitle"
          class="medium"
          :x="(box.left + box.right) / 2"
          :y="height - 4"
          text-anchor="middle"
        >
          {{ xTitle }}
        </text>
      </g>
      <slot :across="across" :up="up" :box="box" />
    </svg>
  </div>
</template>

<style scoped>
.frame {
  position: relative;
  user-select: none;
}
svg {
  position: absolute;
  overflow: visible;
}
line {
  stroke: var(--border);
  shape-rendering: crispEdges;
}
text {
  fill: var(--text-muted);
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
</style>
