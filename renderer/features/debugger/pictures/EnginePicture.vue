<script setup lang="ts">
import { computed, defineAsyncComponent, ref } from "vue";
import { useAtCursor, useDebugger } from "../session/context";
import { written } from "../words";
import FuzzyShapes from "./FuzzyShapes.vue";
import RuleRanking from "./RuleRanking.vue";
import TreeBranch from "./TreeBranch.vue";

const ReteNetwork = defineAsyncComponent(() => import("./ReteNetwork.vue"));

const { recorded } = useDebugger();
const block = ref<string>();
const blocks = computed(() => recorded.value?.overview.blocks ?? []);
const { value: picture, error } = useAtCursor("debug.picture", () => ({ block: block.value }));
</script>

<template>
  <div class="stack picture">
    <p class="row">
      <span class="hint grow">{{ picture?.caption }}</span>
      <select v-if="blocks.length > 1" v-model="block" class="debug-field" aria-label="Block">
        <option :value="undefined">Current block</option>
        <option v-for="{ name } in blocks" :key="name" :value="name">{{ name }}</option>
      </select>
    </p>
    <p v-if="error" class="debug-error">{{ error }}</p>
    <RuleRanking v-else-if="picture?.kind === 'ranking'" :picture />
    <ReteNetwork v-else-if="picture?.kind === 'network'" :picture />
    <FuzzyShapes v-else-if="picture?.kind === 'fuzzy'" :picture />
    <template v-else-if="picture">
      <p v-if="picture.roots.length === 0" class="muted">
        No goal has been tried yet. Step forwards to see the tree grow.
      </p>
      <ul>
        <TreeBranch v-for="(node, at) in picture.roots" :key="at" :node :depth="0" />
      </ul>
      <p v-for="(solution, at) in picture.solutions" :key="at">
        <span class="badge good">solution</span>&nbsp;<code>{{ written(solution) }}</code>
      </p>
    </template>
    <p v-if="picture?.cutShort" class="hint">
      It is too large to draw whole, so parts are left out.
    </p>
  </div>
</template>

<style scoped>
.picture {
  gap: 6px;
  padding: 4px 12px 8px;
}
</style>
