<script setup lang="ts">
import { computed } from "vue";
import type { StoredAgent, StoredNode } from "../../../../core/agents/definition/agentSchema";
import { refuseLink } from "../../../../core/agents/definition/wiringSchema";
import NodeCanvas from "../../../ui/NodeCanvas.vue";
import { captionOf, NODE_TYPES } from "./nodeTypes";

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
    const label =
      count === undefined
        ? action
        : count < 10_000
          ? count.toLocaleString("en-US")
          : compact.format(count);
    return { from, to, label, dashed: action !== undefined };
  }),
);
const named = (name: string): StoredNode => agent.value.nodes.find((node) => node.name === name)!;
</script>

<template>
  <NodeCanvas
    v-model="selected"
    label="Nodes and links"
    :nodes
    :links
    :locked
    :refuse="(from, to) => refuseLink(agent, { from, to })"
    @move="(name, to) => Object.assign(named(name), to)"
    @link="(from, to) => agent.links.push({ from, to })"
    @remove="$emit('remove', $event)"
  >
    <template #default="{ node }">
      <span class="row">
        <component
          :is="NODE_TYPES[named(node).settings.type].icon"
          class="icon"
          :size="16"
          aria-hidden="true"
        />
        <span class="grow">
          <span class="visually-hidden">{{ NODE_TYPES[named(node).settings.type].title }}</span>
          <strong class="truncate">{{ node }}</strong>
          <span
            class="truncate hint"
            :class="{ unset: !captionOf(named(node)) }"
            :title="captionOf(named(node))"
          >
            {{ captionOf(named(node)) ?? "Not set up" }}
          </span>
        </span>
      </span>
    </template>
  </NodeCanvas>
</template>

<style scoped>
.icon {
  color: var(--accent-text);
}
.truncate {
  display: block;
}
strong {
  font-weight: 550;
}
.hint {
  font-size: 11px;
}
.unset {
  color: var(--warning);
}
</style>
