<script setup lang="ts">
import { computed, defineAsyncComponent, ref } from "vue";
import UiTable from "../../../ui/UiTable.vue";
import { useAtCursor, useDebugger } from "../session/context";
import { REASONS, written } from "../words";
import FuzzyShapes from "./FuzzyShapes.vue";
import TreeBranch from "./TreeBranch.vue";

const ReteNetwork = defineAsyncComponent(() => import("./ReteNetwork.vue"));

const debug = useDebugger();
const block = ref<string>();
const blocks = computed(() => debug.recorded.value?.overview.blocks ?? []);
const { value: picture, error } = useAtCursor("debug.picture", () => ({ block: block.value }));
</script>

<template>
  <div class="stack dense picture">
    <p class="row wrap">
      <span class="hint caption">{{ picture?.caption }}</span>
      <select v-if="blocks.length > 1" v-model="block" class="debug-field" aria-label="Block">
        <option :value="undefined">Current block</option>
        <option v-for="{ name } in blocks" :key="name" :value="name">{{ name }}</option>
      </select>
    </p>
    <p v-if="error" class="debug-error">{{ error }}</p>
    <UiTable
      v-else-if="picture?.kind === 'ranking'"
      :titles="['Rule', 'Priority', 'Specificity', 'So far']"
      :numbers="[1, 2]"
    >
      <tr v-for="{ rule, priority, specificity, reason } in picture.rules" :key="rule.index">
        <td>
          <button class="link" @click="debug.ask({ rule: rule.name })">{{ rule.name }}</button>
        </td>
        <td class="number">{{ priority ?? "–" }}</td>
        <td class="number">{{ specificity }}</td>
        <td>
          <span class="badge" :class="REASONS[reason].tone" :title="REASONS[reason].meaning">{{
            REASONS[reason].title
          }}</span>
        </td>
      </tr>
    </UiTable>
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
  padding: 4px 12px 8px;
}
.table :deep(:is(th, td)) {
  padding: 3px 16px 3px 0;
}
.caption {
  flex: 1 1 320px;
}
</style>
