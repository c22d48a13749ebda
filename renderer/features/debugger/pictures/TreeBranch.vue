<script setup lang="ts">
import type { SearchNode } from "../../../../core/rules";
import TreeItem from "../panels/TreeItem.vue";
import { useDebugger } from "../session/context";

const OPEN_DEPTH = 12;
const STATUSES = {
  open: ["trying", "accent"],
  succeeded: ["holds", "good"],
  failed: ["fails", "bad"],
  unknown: ["unknown", "warning"],
  pruned: ["cut off", "warning"],
};

defineProps<{ node: SearchNode; depth: number }>();
const debug = useDebugger();
</script>

<template>
  <TreeItem
    :fold-label="node.children.length > 0 ? `Below ${node.label}` : undefined"
    :starts-open="depth < OPEN_DEPTH"
  >
    <div class="row words">
      <button class="label" :title="`Go to step ${node.step}`" @click="debug.jump(node.step)">
        <component :is="node.kind === 'rule' ? 'span' : 'code'">{{ node.label }}</component>
      </button>
      <span class="badge" :class="STATUSES[node.status][1]">{{ STATUSES[node.status][0] }}</span>
    </div>
    <template #children>
      <TreeBranch v-for="(child, at) in node.children" :key="at" :node="child" :depth="depth + 1" />
    </template>
  </TreeItem>
</template>

<style scoped>
.words {
  white-space: nowrap;
}
.label:hover {
  text-decoration: underline;
  cursor: pointer;
}
</style>
