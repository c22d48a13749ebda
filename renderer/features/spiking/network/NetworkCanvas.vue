<script setup lang="ts">
import { computed, useId } from "vue";
import type { Network } from "../../../../core/spiking";
import { type Point, shorten } from "../../../ui/drawing";
import NodeCanvas from "../../../ui/NodeCanvas.vue";
import { connect, removePart } from "./edits";
import { layOut, RADIUS, synapsePath } from "./layout";
import { useDraft } from "./useDraft";

const ENDINGS = { excites: "M0 0 9 4.5 0 9z", inhibits: "M0 4.5a4.5 4.5 0 1 0 0-.1" };

const props = defineProps<{ network: Network; places: Map<string, Point>; firing: Set<string> }>();

const draft = useDraft();
const markers = useId();
const points = computed(() => layOut(props.network, props.places));
const nodes = computed(() =>
  [...points.value].map(([name, point]) => ({
    name,
    ...point,
    label: `${props.network.inputs.has(name) ? "Input" : "Neuron"} ${name}`,
  })),
);
const links = computed(() =>
  props.network.synapses.map(({ from, to, weight }, at, all) => {
    const twins = all.slice(0, at).filter((other) => other.from === from && other.to === to).length;
    const isMutual = from !== to && all.some((other) => other.from === to && other.to === from);
    const kind = weight < 0 ? "inhibits" : "excites";
    const style = {
      markerEnd: `url(#${markers}${kind})`,
      "--link": weight < 0 ? "var(--series-4)" : undefined,
    };
    return { from, to, label: `${from} ${kind} ${to}`, style, bow: twins + Number(isMutual) };
  }),
);

function place(name: string, to: Point): void {
  draft.edit(
    `Move ${name}`,
    (_, places) => {
      for (const [other, point] of points.value) places.set(other, other === name ? to : point);
    },
    `Move ${name}`,
  );
}
</script>

<template>
  <svg width="0" height="0" aria-hidden="true">
    <marker
      v-for="(d, kind) in ENDINGS"
      :id="markers + kind"
      :key="kind"
      refX="8"
      refY="4.5"
      overflow="visible"
      markerUnits="userSpaceOnUse"
      orient="auto"
    >
      <path :d fill="context-stroke" />
    </marker>
  </svg>
  <NodeCanvas
    v-slot="{ node }"
    v-model="draft.selection"
    label="Network canvas"
    fit
    :nodes
    :links
    :size="{ width: 2 * RADIUS, height: 2 * RADIUS }"
    :route="(from, to, at) => synapsePath(from, to, links[at].bow)"
    :refuse="(_, to) => (network.inputs.has(to) ? 'Only a neuron receives spikes.' : undefined)"
    @move="place"
    @link="(from, to) => connect(draft, from, to)"
    @remove="removePart(draft, $event)"
  >
    <span class="body" :class="{ input: network.inputs.has(node), firing: firing.has(node) }" />
    <span class="name">{{ shorten(node, 20) }}</span>
  </NodeCanvas>
</template>

<style scoped>
.body {
  display: block;
  height: 100%;
  border: 2px solid;
  border-radius: 50%;
  background: color-mix(in srgb, currentColor 14%, var(--background));
  color: var(--series-1);
}
.input {
  border-radius: 7px;
  color: var(--series-3);
}
[aria-pressed="true"] > .body {
  border-width: 4px;
}
.firing {
  background: currentColor;
}
.name {
  position: absolute;
  translate: -50% 3px;
  -webkit-text-stroke: 4px var(--surface);
  paint-order: stroke;
  font-size: var(--text-small);
  white-space: nowrap;
}
</style>
