<script setup lang="ts">
import { computed, ref, useTemplateRef } from "vue";
import { ARROWS, followDrag, type Point, pointIn } from "../../../ui/drawing";

/** `cells` are a pattern's characters, or values from −1 to 1. */
const props = defineProps<{
  label: string;
  width: number;
  cells: string | number[];
  editable?: boolean;
}>();
const emit = defineEmits<{ paint: [cell: number, isOn: boolean, stroke?: symbol] }>();

const svg = useTemplateRef("svg");
const levels = computed(() =>
  typeof props.cells === "string"
    ? [...props.cells].map((cell) => Number(cell === "#"))
    : props.cells.map((value) => (value + 1) / 2),
);
const height = computed(() => props.cells.length / props.width);
const cursor = ref<Point>({ x: 0, y: 0 });
const cell = computed(() => cursor.value.y * props.width + cursor.value.x);
const name = computed(() =>
  props.editable
    ? `${props.label}: row ${cursor.value.y + 1}, column ${cursor.value.x + 1} is ${levels.value[cell.value] ? "on" : "off"}`
    : props.label,
);

function moveTo({ x, y }: Point): void {
  const within = (value: number, count: number): number =>
    Math.max(0, Math.min(count - 1, Math.floor(value)));
  cursor.value = { x: within(x, props.width), y: within(y, height.value) };
}

function startStroke(event: PointerEvent): void {
  if (!props.editable) return;
  moveTo(pointIn(svg.value!, event));
  const isOn = levels.value[cell.value] === 0;
  const stroke = Symbol();
  emit("paint", cell.value, isOn, stroke);
  followDrag(svg.value!, (to) => {
    moveTo(to);
    if (levels.value[cell.value] !== Number(isOn)) emit("paint", cell.value, isOn, stroke);
  });
}

function onKey(event: KeyboardEvent): void {
  const arrow = ARROWS.get(event.key);
  if (arrow) moveTo({ x: cursor.value.x + arrow.x, y: cursor.value.y + arrow.y });
  else if (event.key === " " || event.key === "Enter")
    emit("paint", cell.value, levels.value[cell.value] === 0);
  else return;
  event.preventDefault();
}
</script>

<template>
  <svg
    ref="svg"
    :viewBox="`0 0 ${width} ${height}`"
    :role="editable ? 'application' : 'img'"
    :aria-label="name"
    :tabindex="editable ? 0 : undefined"
    :class="{ editable }"
    @pointerdown="startStroke"
    @keydown="onKey"
  >
    <rect
      v-for="(level, at) in levels"
      :key="at"
      class="cell"
      :x="(at % width) + 0.04"
      :y="Math.floor(at / width) + 0.04"
      width="0.92"
      height="0.92"
      rx="0.12"
      :fill-opacity="0.09 + 0.91 * level"
    />
    <rect class="cursor" :x="cursor.x" :y="cursor.y" width="1" height="1" />
  </svg>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
  max-height: 460px;
  outline: none;
  overflow: visible;
}
.editable {
  cursor: crosshair;
}
.cell {
  fill: var(--series-1);
  transition: fill-opacity 0.15s;
}
.cursor {
  fill: none;
  stroke-width: 0.1;
}
svg:focus-visible .cursor {
  stroke: var(--text);
}
</style>
