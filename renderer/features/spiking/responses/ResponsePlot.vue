<script setup lang="ts">
import { ticks, tickStep } from "d3-array";
import { computed, shallowRef, useTemplateRef } from "vue";
import { formatNumber } from "../../../../core/base";
import { cornersOf, type PiecewiseLinear, throughCorners } from "../../../../core/spiking";
import { ARROWS, followDrag, type Point, pointIn } from "../../../ui/drawing";
import { useDraft } from "../network/useDraft";

const LEFT = 30;
const TOP = 10;
const WIDTH = 216;
const HEIGHT = 100;
/** Corners snap to about this many steps along each axis. */
const STEPS = 60;

const props = defineProps<{ name: string; response: PiecewiseLinear }>();

const draft = useDraft();
const svg = useTemplateRef("svg");
/** x is time and y is value. */
const corners = computed(() => {
  const { times, values } = cornersOf(props.response);
  return times.map((x, at) => ({ x, y: values[at] }));
});
const heldAxes = shallowRef<{ end: number; low: number; high: number }>();
const axes = computed(() => {
  const values = corners.value.map(({ y }) => y);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = 0.3 * (high - low || 1);
  return (
    heldAxes.value ?? {
      end: 1.25 * (corners.value.at(-1)!.x || 1),
      low: low - margin,
      high: high + margin,
    }
  );
});
const grain = computed(() => ({
  x: tickStep(0, axes.value.end, STEPS),
  y: tickStep(axes.value.low, axes.value.high, STEPS),
}));

const xOf = (time: number): number => LEFT + (time / axes.value.end) * WIDTH;
const yOf = (value: number): number =>
  TOP + ((axes.value.high - value) / (axes.value.high - axes.value.low)) * HEIGHT;
const snap = (value: number, step: number): number =>
  Number((Math.round(value / step) * step).toPrecision(12));
const isInner = (at: number): boolean => at > 0 && at < corners.value.length - 1;

function fromPixels({ x, y }: Point): Point {
  const { end, low, high } = axes.value;
  return {
    x: Math.max(0, ((x - LEFT) / WIDTH) * end),
    y: high - ((y - TOP) / HEIGHT) * (high - low),
  };
}

function save(changed: Point[], gesture?: symbol): void {
  // The last segment ends where it reaches 0, so it has to begin away from 0.
  if (changed.length < 3 || changed[changed.length - 2].y === 0) return;
  const response = throughCorners(
    changed.map(({ x }) => x),
    changed.map(({ y }) => y),
  );
  draft.edit(
    `Reshape ${props.name}`,
    ({ responses }) => responses.set(props.name, response),
    gesture,
  );
}

/** The first and last corners stay at 0, and no corner passes a neighbour. */
function move(at: number, to: Point, gesture?: symbol): void {
  const all = corners.value;
  const time = snap(to.x, grain.value.x);
  const gap = grain.value.x / 2;
  const fits =
    time >= (at > 0 ? all[at - 1].x + gap : 0) && time <= (all.at(at + 1)?.x ?? Infinity) - gap;
  save(
    all.with(at, { x: fits ? time : all[at].x, y: isInner(at) ? snap(to.y, grain.value.y) : 0 }),
    gesture,
  );
}

function drag(at: number): void {
  const gesture = Symbol();
  heldAxes.value = axes.value;
  followDrag(
    svg.value!,
    (to) => move(at, fromPixels(to), gesture),
    () => (heldAxes.value = undefined),
  );
}

function add({ x, y }: Point): void {
  const next = corners.value.findIndex((corner) => corner.x >= x);
  if (next > 0 && corners.value[next].x > x) save(corners.value.toSpliced(next, 0, { x, y }));
}

function addAtPointer(event: MouseEvent): void {
  const { x, y } = fromPixels(pointIn(svg.value!, event));
  add({ x: snap(x, grain.value.x), y: snap(y, grain.value.y) });
}

function onKey(event: KeyboardEvent, at: number): void {
  const arrow = ARROWS.get(event.key);
  const { x, y } = corners.value[at];
  const next = corners.value.at(at + 1);
  if (arrow) move(at, { x: x + arrow.x * grain.value.x, y: y - arrow.y * grain.value.y });
  else if (event.key === "Enter" && next) add({ x: (x + next.x) / 2, y: (y + next.y) / 2 });
  else if (["Delete", "Backspace"].includes(event.key) && isInner(at))
    save(corners.value.toSpliced(at, 1));
  else return;
  event.preventDefault();
}
</script>

<template>
  <svg
    ref="svg"
    viewBox="0 0 256 128"
    role="group"
    :aria-label="`Corners of ${name}`"
    @dblclick="addAtPointer"
  >
    <g
      v-for="tick in ticks(axes.low, axes.high, 4)"
      :key="tick"
      :transform="`translate(${LEFT} ${yOf(tick)})`"
    >
      <line :x2="WIDTH" :class="{ zero: tick === 0 }" />
      <text x="-9" y="3.5" text-anchor="end">{{ formatNumber(tick) }}</text>
    </g>
    <text
      v-for="tick in ticks(0, axes.end, 5)"
      :key="tick"
      :x="xOf(tick)"
      y="124"
      text-anchor="middle"
    >
      {{ formatNumber(tick) }}
    </text>
    <polyline :points="corners.map(({ x, y }) => `${xOf(x)},${yOf(y)}`).join(' ')" />
    <circle
      v-for="({ x, y }, at) in corners"
      :key="at"
      :cx="xOf(x)"
      :cy="yOf(y)"
      r="5"
      role="button"
      tabindex="0"
      @pointerdown="drag(at)"
      @keydown="onKey($event, at)"
      @dblclick.stop
    >
      <title>Corner {{ at + 1 }}: {{ formatNumber(y) }} at time {{ formatNumber(x) }}</title>
    </circle>
  </svg>
</template>

<style scoped>
svg {
  display: block;
  flex: none;
  overflow: visible;
  fill: var(--text-muted);
  font-size: 11px;
  user-select: none;
}
line {
  stroke: var(--border);
}
.zero {
  stroke: var(--border-strong);
}
polyline {
  fill: var(--selected);
  stroke: var(--series-1);
  stroke-width: 1.75;
}
circle {
  outline: none;
  fill: var(--background);
  stroke: var(--series-1);
  stroke-width: 2;
  cursor: grab;
}
circle:hover,
circle:focus {
  fill: var(--series-1);
}
circle:focus-visible {
  stroke: var(--text);
}
</style>
