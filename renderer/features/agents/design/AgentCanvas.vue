<script setup lang="ts">
import { computed } from "vue";
import { refuseLink, type StoredAgent, type StoredNode } from "../../../../core/agents";
import type { Point } from "../../../ui/drawing";
import NodeCanvas from "../../../ui/NodeCanvas.vue";
import { captionOf, NODE_TYPES } from "./nodeTypes";

const SIZE = { width: 136, height: 52 };
const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

const props = defineProps<{
  /** How much has passed between two nodes, in the latest run. */
  countOf: (from: string, to: string) => number | undefined;
  locked: boolean;
}>();
const agent = defineModel<StoredAgent>({ required: true });
const selected = defineModel<string | number | undefined>("selected", { required: true });
defineEmits<{ remove: [chosen: string | number] }>();

const nodes = computed(() =>
  agent.value.nodes.map(({ name, x, y, settings }) => ({
    name,
    x,
    y,
    isEnd: settings.type === "output",
  })),
);
const links = computed(() =>
  agent.value.links.map(({ from, to, action }) => {
    const count = props.countOf(from, to);
    const tag =
      count === undefined
        ? action
        : count < 10_000
          ? count.toLocaleString("en-US")
          : compact.format(count);
    const style = { strokeDasharray: action && "4 3" };
    return { from, to, tag, style, label: `Link ${from} to ${to}${tag ? `: ${tag}` : ""}` };
  }),
);
const named = (name: string): StoredNode => agent.value.nodes.find((node) => node.name === name)!;

/** A node that is named after its item says what it is, not the name again. */
function subtitleOf(node: StoredNode): string {
  const caption = captionOf(node) ?? "Not set up";
  const isName = caption.toLowerCase() === node.name.toLowerCase();
  return isName ? NODE_TYPES[node.settings.type].title.toLowerCase() : caption;
}

function curve(from: Point, to: Point): string {
  const start = { x: from.x + SIZE.width, y: from.y + SIZE.height / 2 };
  const end = { x: to.x - 1, y: to.y + SIZE.height / 2 };
  const reach = Math.max(30, Math.min(120, Math.abs(end.x - start.x) / 2));
  return `M${start.x},${start.y} C${start.x + reach},${start.y} ${end.x - reach},${end.y} ${end.x},${end.y} m-6,-4 l6,4 l-6,4`;
}
</script>

<template>
  <NodeCanvas
    v-model="selected"
    label="Nodes and links"
    :nodes
    :links
    :locked
    :size="SIZE"
    :route="curve"
    :refuse="(from, to) => refuseLink(agent, { from, to })"
    @move="(name, to) => Object.assign(named(name), to)"
    @link="(from, to) => agent.links.push({ from, to })"
    @remove="$emit('remove', $event)"
  >
    <template #default="{ node }">
      <span class="row box">
        <component
          :is="NODE_TYPES[named(node).settings.type].icon"
          class="icon"
          :size="16"
          aria-hidden="true"
        />
        <span class="grow">
          <span class="visually-hidden">{{ NODE_TYPES[named(node).settings.type].title }}</span>
          <strong class="truncate own-line medium">{{ node }}</strong>
          <span
            class="truncate own-line hint"
            :class="{ 'warning-text': !captionOf(named(node)) }"
            :title="captionOf(named(node))"
          >
            {{ subtitleOf(named(node)) }}
          </span>
        </span>
      </span>
    </template>
    <template #link="{ link, from, to }">
      <foreignObject
        :x="(from.x + to.x + SIZE.width) / 2"
        :y="(from.y + to.y + SIZE.height) / 2"
        width="1"
        height="1"
        overflow="visible"
      >
        <span class="tag number">{{ links[link].tag }}</span>
      </foreignObject>
    </template>
  </NodeCanvas>
</template>

<style scoped>
.box,
.tag {
  border: 1px solid var(--border-strong);
  border-radius: 8px;
  background: var(--raised);
}
.box {
  height: 100%;
  padding: 0 10px;
  text-align: left;
}
.tag {
  position: absolute;
  min-height: 10px;
  padding: 0 4px;
  color: var(--text-muted);
  font-size: 11px;
  white-space: nowrap;
  translate: -50% -50%;
}
[aria-pressed="true"] .box,
[aria-pressed="true"] .tag {
  border-color: var(--accent-text);
  box-shadow: 0 0 0 3px var(--selected);
}
.icon {
  color: var(--accent-text);
}
.hint {
  font-size: 11px;
}
</style>
