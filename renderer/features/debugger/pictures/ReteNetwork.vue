<script setup lang="ts">
import { computed, type ComputedRef, ref, shallowRef, useTemplateRef, watch } from "vue";
import { formatNumber } from "../../../../core/base";
import type { NetworkNode, NetworkPicture } from "../../../../core/rules";
import { useSize } from "../../../ui/drawing";
import { type GraphLayout, layOut } from "../../../ui/graphLayout";
import { useDebugger } from "../session/context";

const NODE_WIDTHS = [116, 100, 84];
const NODE_HEIGHT = 38;
/** More nodes fit no pane, and are slow to lay out. */
const MOST_FITTED = 60;
const SPACING = { nodesep: 8, edgesep: 8, ranksep: 20, marginx: 2, marginy: 2 };

const props = defineProps<{ picture: NetworkPicture }>();
const debug = useDebugger();

const room = useSize(useTemplateRef("frame"));
const shape = computed(() => JSON.stringify([props.picture.nodes.length, props.picture.edges]));
/** The best first: lying or upright, with ever narrower nodes. Each is laid out when it is needed. */
const ways = shallowRef<ComputedRef<GraphLayout & { nodeWidth: number }>[]>([]);
watch(
  shape,
  () => {
    const { nodes, edges } = props.picture;
    const ids = nodes.map(({ id }) => id);
    ways.value = NODE_WIDTHS.flatMap((width) =>
      [false, true].map((isUpright) =>
        computed(() => ({
          ...layOut(ids, edges, { width, height: NODE_HEIGHT }, SPACING, isUpright),
          nodeWidth: width,
        })),
      ),
    );
  },
  { immediate: true },
);
const drawn = computed(() => {
  const tried = props.picture.nodes.length <= MOST_FITTED ? ways.value : [];
  return (tried.find(({ value }) => value.width <= room.width) ?? ways.value[0]).value;
});

const chosenId = ref<number>();
const chosen = computed(() => props.picture.nodes.find(({ id }) => id === chosenId.value));

function boxOf(id: number): Record<string, string> {
  const { x = 0, y = 0 } = drawn.value.corners.get(id) ?? {};
  return {
    left: `${x}px`,
    top: `${y}px`,
    width: `${drawn.value.nodeWidth}px`,
    height: `${NODE_HEIGHT}px`,
  };
}

function matchesOf({ matches, count }: NetworkNode): string {
  const shown = matches.map((facts) => facts.map(({ title }) => title).join(" with ") || "a match");
  const rest = count > shown.length ? [`and ${formatNumber(count - shown.length)} more`] : [];
  return [...shown, ...rest].join("; ") || "nothing passes";
}

function choose({ id, place }: NetworkNode): void {
  chosenId.value = id;
  if (place) debug.revealed.value = { ...place };
}
</script>

<template>
  <p v-if="chosen" role="status" class="fine">
    <code>{{ chosen.label }}</code>: {{ matchesOf(chosen) }}
  </p>
  <div ref="frame" class="sideways">
    <div class="network" :style="{ width: `${drawn.width}px`, height: `${drawn.height}px` }">
      <svg :width="drawn.width" :height="drawn.height" aria-hidden="true">
        <path
          v-for="(d, at) in drawn.edges"
          :key="at"
          :d
          :class="{ live: picture.nodes[picture.edges[at]?.from]?.count }"
        />
      </svg>
      <button
        v-for="node in picture.nodes"
        :key="node.id"
        class="node"
        :class="{ live: node.count > 0 }"
        :style="boxOf(node.id)"
        :aria-pressed="node.id === chosenId"
        :title="`${node.label}\n${matchesOf(node)}`"
        @click="choose(node)"
      >
        <span class="row kind">
          <span class="grow">{{ node.kind }}</span>
          <b class="number">{{ formatNumber(node.count) }}{{ node.cutShort ? "+" : "" }}</b>
        </span>
        <code class="truncate">{{ node.label }}</code>
      </button>
    </div>
  </div>
</template>

<style scoped>
.sideways {
  overflow-x: auto;
}
.network {
  position: relative;
}
svg {
  display: block;
}
path {
  fill: none;
  stroke: var(--border-strong);
  stroke-width: 1.25;
}
path.live {
  stroke: var(--series-1);
}
.node {
  position: absolute;
  padding: 0 4px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface);
  text-align: left;
}
.node.live {
  border-color: var(--series-1);
  background: var(--accent-soft);
}
.node[aria-pressed="true"] {
  box-shadow: 0 0 0 1.5px var(--accent-text);
}
.kind {
  color: var(--text-muted);
  font-size: 10.5px;
}
.live b {
  color: var(--accent-text);
}
.node code {
  display: block;
  font-size: 10.5px;
}
</style>
