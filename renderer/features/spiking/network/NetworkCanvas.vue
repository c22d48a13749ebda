<script setup lang="ts">
import { computed, shallowRef, useId, useTemplateRef } from "vue";
import type { Network } from "../../../../core/spiking/networkSchema";
import { ARROWS, followDrag, type Point, pointIn, shorten } from "../../../ui/drawing";
import { useSize } from "../../../ui/useSize";
import { connect, removeSelected } from "./edits";
import { distance, fitView, layOut, RADIUS, synapsePath } from "./layout";
import { useDraft } from "./useDraft";

const NUDGE = 10;

const props = defineProps<{ network: Network; places: Map<string, Point>; firing: Set<string> }>();

const draft = useDraft();
const markers = useId();
const svg = useTemplateRef("svg");
const size = useSize(useTemplateRef("frame"));
const points = computed(() => layOut(props.network, props.places));
/** Held during a drag, so that the picture does not slide under the pointer. */
const heldView = shallowRef<string>();
const view = computed(() => heldView.value ?? fitView([...points.value.values()], size));
const wire = shallowRef<{ from: Point; to: Point }>();

const synapses = computed(() =>
  props.network.synapses.map(({ from, to, weight }, at, all) => {
    const twins = all.slice(0, at).filter((other) => other.from === from && other.to === to).length;
    const isMutual = from !== to && all.some((other) => other.from === to && other.to === from);
    const path = synapsePath(
      points.value.get(from)!,
      points.value.get(to)!,
      twins + Number(isMutual),
    );
    return { from, to, path, kind: weight < 0 ? "inhibits" : "excites" };
  }),
);

function place(name: string, { x, y }: Point, gesture?: symbol): void {
  draft.edit((_, places) => {
    for (const [other, point] of points.value) places.set(other, point);
    places.set(name, { x: Math.round(x), y: Math.round(y) });
  }, gesture);
}

function dragNode(event: PointerEvent, name: string, start: Point): void {
  const [pressed, gesture] = [pointIn(svg.value!, event), Symbol()];
  heldView.value = view.value;
  followDrag(
    svg.value!,
    ({ x, y }) => place(name, { x: start.x + x - pressed.x, y: start.y + y - pressed.y }, gesture),
    () => (heldView.value = undefined),
  );
}

function dragWire(name: string, from: Point): void {
  const finish = (): void => {
    const end = wire.value?.to;
    const target =
      end &&
      [...props.network.neurons.keys()].find(
        (to) => distance(points.value.get(to)!, end) < (to === name ? 0.6 : 1.5) * RADIUS,
      );
    wire.value = undefined;
    if (target !== undefined) connect(draft, name, target);
  };
  followDrag(svg.value!, (to) => (wire.value = { from, to }), finish);
}

/** The focus alone selects nothing, or tabbing to the inspector would change what it shows. */
function onKey(event: KeyboardEvent, part: string | number): void {
  const [arrow, removes] = [ARROWS.get(event.key), ["Delete", "Backspace"].includes(event.key)];
  if (!arrow && !removes && !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  draft.selection = part;
  if (removes) {
    removeSelected(draft);
    svg.value?.focus();
  } else if (arrow && typeof part === "string") {
    const { x, y } = points.value.get(part)!;
    place(part, { x: x + NUDGE * arrow.x, y: y + NUDGE * arrow.y });
  }
}
</script>

<template>
  <div ref="frame" class="frame dotted">
    <svg
      ref="svg"
      :viewBox="view"
      role="group"
      aria-label="Network canvas"
      tabindex="-1"
      @pointerdown.self="draft.selection = undefined"
      @keydown.esc="draft.selection = undefined"
    >
      <marker
        :id="`${markers}excites`"
        viewBox="0 0 10 10"
        refX="9"
        refY="5"
        markerWidth="9"
        markerHeight="9"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0 0 10 5 0 10z" fill="context-stroke" />
      </marker>
      <marker
        :id="`${markers}inhibits`"
        viewBox="0 0 10 10"
        refX="8"
        refY="5"
        markerWidth="9"
        markerHeight="9"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <circle cx="5" cy="5" r="5" fill="context-stroke" />
      </marker>
      <g
        v-for="({ from, to, path, kind }, at) in synapses"
        :key="at"
        class="synapse"
        :class="[kind, { selected: draft.selection === at }]"
        role="button"
        tabindex="0"
        :aria-label="`${from} ${kind} ${to}`"
        :aria-pressed="draft.selection === at"
        @keydown="onKey($event, at)"
        @pointerdown="draft.selection = at"
      >
        <path class="reach" :d="path" />
        <path class="line" :d="path" :marker-end="`url(#${markers}${kind})`" />
      </g>
      <line
        v-if="wire"
        class="wire"
        :x1="wire.from.x"
        :y1="wire.from.y"
        :x2="wire.to.x"
        :y2="wire.to.y"
      />
      <g
        v-for="[name, point] in points"
        :key="name"
        class="node"
        :class="{
          input: network.inputs.has(name),
          selected: draft.selection === name,
          firing: firing.has(name),
        }"
        :transform="`translate(${point.x} ${point.y})`"
        role="button"
        tabindex="0"
        :aria-label="`${network.inputs.has(name) ? 'Input' : 'Neuron'} ${name}`"
        :aria-pressed="draft.selection === name"
        @keydown="onKey($event, name)"
        @pointerdown="draft.selection = name"
      >
        <rect
          class="body"
          :x="-RADIUS"
          :y="-RADIUS"
          :width="2 * RADIUS"
          :height="2 * RADIUS"
          :rx="network.inputs.has(name) ? 7 : RADIUS"
          @pointerdown="dragNode($event, name, point)"
        />
        <circle class="port" :cx="RADIUS" r="5" @pointerdown="dragWire(name, point)">
          <title>Drag to a neuron to connect</title>
        </circle>
        <text :y="RADIUS + 16" text-anchor="middle">{{ shorten(name, 20) }}</text>
      </g>
    </svg>
  </div>
</template>

<style scoped src="../../../ui/styles/dotted.css"></style>
<style scoped src="../frame.css"></style>
<style scoped>
svg,
g {
  outline: none;
}
.synapse {
  fill: none;
  stroke: var(--series-8);
  stroke-width: 1.4;
  cursor: pointer;
}
.inhibits {
  stroke: var(--series-4);
}
.reach {
  stroke: transparent;
  stroke-width: 12;
}
.synapse:is(:hover, :focus-visible) .reach,
.synapse.selected .reach {
  stroke: var(--selected);
}
.synapse:is(.selected, :focus-visible),
.wire {
  stroke: var(--accent-text);
  stroke-width: 2;
}
.wire {
  stroke-dasharray: 4 3;
}
.node {
  color: var(--series-1);
}
.input {
  color: var(--series-3);
}
.body {
  fill: color-mix(in srgb, currentColor 14%, var(--background));
  stroke: currentColor;
  stroke-width: 1.5;
  cursor: grab;
}
.node:focus-visible .body {
  stroke: var(--text);
  stroke-width: 2.5;
}
.selected .body {
  stroke-width: 3.5;
}
.firing .body,
.port:hover {
  fill: currentColor;
}
.port {
  fill: var(--background);
  stroke: currentColor;
  stroke-width: 1.5;
  cursor: crosshair;
}
text {
  fill: var(--text);
  stroke: var(--surface);
  stroke-width: 4;
  paint-order: stroke;
  font-size: var(--text-small);
}
</style>
