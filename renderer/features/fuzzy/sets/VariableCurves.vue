<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from "vue";
import type { FuzzyDefinition, FuzzySet } from "../../../../core/rules/language/checked";
import { type Handle, handlesOf } from "../../../../core/rules/language/fuzzy/handles";
import { pointsOfSet } from "../../../../core/rules/language/fuzzy/sets";
import type { Span } from "../../../../core/rules/language/syntax/tree";
import { areaUnder, clampTo, DEGREES, outlineOf, seriesToken } from "../plot/scale";
import PlotFrame from "../plot/PlotFrame.vue";
import { type Reshape, useReshaping } from "./useReshaping";

const props = defineProps<{
  name: string;
  role?: string;
  definition: FuzzyDefinition;
  /** The source has moved on, so the curves cannot rewrite it. */
  locked: boolean;
}>();
const emit = defineEmits<{
  preview: [reshape: Reshape | undefined];
  commit: [reshape: Reshape];
  reveal: [span: Span];
}>();

const SAMPLES = 240;

const plot = useTemplateRef("plot");
const { draft, startDrag, nudge } = useReshaping(
  () => props.definition,
  (event) => plot.value?.locate(event) ?? { x: 0, y: 0 },
  (reshape) => emit("commit", reshape),
);
watch(draft, (reshape) => emit("preview", reshape));

const hovered = ref<number>();
const focused = ref<number>();
const chosen = computed(() => draft.value?.set ?? hovered.value ?? focused.value);

const curves = computed(() => {
  const sets = props.definition.sets.map((set, index) =>
    index === draft.value?.set ? { ...set, numbers: draft.value.numbers } : set,
  );
  return sets.map((set, index) => {
    const points = pointsOfSet({ ...props.definition, sets }, index, SAMPLES);
    return { set, points, handles: handlesOf(set, props.definition), color: seriesToken(index) };
  });
});

/** Sets often share a corner. The set that the pointer came from keeps it. */
function isCovered(index: number, { x, y }: Handle): boolean {
  if (chosen.value === undefined || chosen.value === index) return false;
  return curves.value[chosen.value]?.handles.some((other) => other.x === x && other.y === y);
}

function written({ name, numbers, of }: FuzzySet): string {
  return `${name}: ${of === undefined ? numbers.join(", ") : `not ${props.definition.sets[of].name}`}`;
}
</script>

<template>
  <section :aria-label="`Sets of ${name}`" :class="{ locked }">
    <header class="row">
      <h3 class="truncate">{{ name }}</h3>
      <span v-if="role" class="badge">{{ role }}</span>
      <code
        v-if="chosen !== undefined && curves[chosen]"
        class="grow truncate muted readout number"
      >
        {{ written(curves[chosen].set) }}
      </code>
    </header>
    <PlotFrame
      ref="plot"
      v-slot="{ across, up }"
      :label="`Curves of ${name}`"
      :x="definition"
      :y="DEGREES"
      :height="124"
    >
      <g
        v-for="({ set, points, color }, index) in curves"
        :key="index"
        class="curve"
        :class="{ chosen: chosen === index, fixed: set.numbers.length === 0 }"
        :style="{ color }"
        :data-set="set.name"
        @pointerenter="hovered = index"
        @pointerleave="hovered = undefined"
        @pointerdown="startDrag($event, index)"
      >
        <path class="area" :d="areaUnder(points, across, up)" />
        <path class="line" :d="outlineOf(points, across, up)" />
        <path class="reach" :d="outlineOf(points, across, up)" />
      </g>
      <g
        v-for="({ set, handles, color }, index) in curves"
        :key="index"
        :style="{ color }"
        @pointerenter="hovered = index"
        @pointerleave="hovered = undefined"
      >
        <circle
          v-for="handle in handles"
          :key="handle.index"
          class="handle"
          :class="{
            chosen: chosen === index,
            behind: (chosen ?? index) !== index,
            covered: isCovered(index, handle),
            free: set.shape === 'Segments',
          }"
          :cx="across.at(clampTo(definition, handle.x))"
          :cy="up.at(handle.y)"
          role="slider"
          :tabindex="locked ? -1 : 0"
          :aria-label="`${set.name}, ${handle.name}`"
          :aria-valuenow="handle.x"
          :aria-valuemin="Math.min(definition.low, handle.x)"
          :aria-valuemax="Math.max(definition.high, handle.x)"
          :aria-disabled="locked"
          r="4"
          @focus="focused = index"
          @blur="focused = undefined"
          @pointerdown="startDrag($event, index, handle)"
          @keydown="locked || nudge($event, index, handle)"
        />
      </g>
    </PlotFrame>
    <ul class="row wrap legend">
      <li v-for="({ set, color }, index) in curves" :key="index">
        <button
          class="row key fine hoverable"
          title="Show in the source"
          :disabled="locked"
          @pointerenter="hovered = index"
          @pointerleave="hovered = undefined"
          @click="emit('reveal', set)"
        >
          <i :style="{ background: color }" />{{ set.name }}
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
header {
  height: 24px;
}
.readout {
  text-align: right;
}
.locked :is(.curve, .handle) {
  opacity: 0.5;
  pointer-events: none;
}
.curve {
  cursor: grab;
  touch-action: none;
}
.curve.fixed {
  pointer-events: none;
}
.area {
  fill: currentColor;
  opacity: 0.09;
}
.chosen .area {
  opacity: 0.22;
}
.fixed .area {
  opacity: 0;
}
.line {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.75;
  stroke-linejoin: round;
}
.fixed .line {
  stroke-dasharray: 4 3;
}
.reach {
  fill: none;
  stroke: transparent;
  stroke-width: 10;
}
.handle {
  outline: none;
  fill: var(--background);
  stroke: currentColor;
  stroke-width: 1.75;
  cursor: ew-resize;
  touch-action: none;
}
.handle.free {
  cursor: move;
}
.handle.chosen {
  r: 5px;
  fill: currentColor;
}
.handle.behind {
  opacity: 0.45;
}
.handle.covered {
  opacity: 0;
  pointer-events: none;
}
.handle:focus-visible {
  r: 6px;
  stroke: var(--text);
  stroke-width: 2;
}
.legend {
  gap: 0 4px;
  padding-left: 26px;
}
.key {
  gap: 6px;
  height: 24px;
  padding: 0 6px;
  border-radius: 4px;
}
.key i {
  width: 10px;
  height: 3px;
  border-radius: 2px;
}
</style>
