<script setup lang="ts">
import { ChevronDown, ChevronRight } from "@lucide/vue";
import { computed, ref } from "vue";
import type { TreeNode } from "../../../../core/rules/debug/views/pictures";
import { useDebugger } from "../session/context";

const OPEN_DEPTH = 12;
const STATUSES = {
  open: ["trying", "accent"],
  succeeded: ["holds", "good"],
  failed: ["fails", "bad"],
  unknown: ["unknown", "warning"],
  pruned: ["cut off", "warning"],
};

const props = defineProps<{ node: TreeNode; depth: number }>();
const debug = useDebugger();

const chosen = ref<boolean>();
const isOpen = computed(() => chosen.value ?? props.depth < OPEN_DEPTH);
</script>

<template>
  <li>
    <div class="row node">
      <button
        v-if="node.children.length > 0"
        class="muted fold"
        :aria-expanded="isOpen"
        :aria-label="`Below ${node.label}`"
        @click="chosen = !isOpen"
      >
        <component :is="isOpen ? ChevronDown : ChevronRight" :size="13" aria-hidden="true" />
      </button>
      <button class="label" :title="`Go to step ${node.step}`" @click="debug.jump(node.step)">
        <component :is="node.kind === 'rule' ? 'span' : 'code'">{{ node.label }}</component>
      </button>
      <span class="badge" :class="STATUSES[node.status][1]">{{ STATUSES[node.status][0] }}</span>
    </div>
    <ul v-if="isOpen && node.children.length > 0">
      <TreeBranch v-for="(child, at) in node.children" :key="at" :node="child" :depth="depth + 1" />
    </ul>
  </li>
</template>

<style scoped>
.node {
  position: relative;
  padding: 2px 0 2px 18px;
  white-space: nowrap;
}
.fold {
  position: absolute;
  left: 0;
  display: flex;
}
.label:hover {
  text-decoration: underline;
  cursor: pointer;
}
ul {
  margin-left: 6px;
  padding-left: 6px;
  border-left: 1px solid var(--border);
}
</style>
