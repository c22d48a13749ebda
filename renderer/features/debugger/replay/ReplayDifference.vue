<script setup lang="ts">
import { computed } from "vue";
import type { Difference } from "../../../../core/rules/debug/views";
import UiTable from "../../../ui/UiTable.vue";
import { useDebugger } from "../session/context";

const props = defineProps<{ difference: Difference }>();
const debug = useDebugger();

const rows = computed(() => {
  const { outputs, variables, fired, error } = props.difference;
  return [
    ...(error.before === error.after
      ? []
      : [{ name: "Error", before: error.before ?? "none", after: error.after ?? "none" }]),
    ...outputs.map((output) => ({ ...output, name: `${output.name} in row ${output.row}` })),
    ...variables,
    ...fired.map(({ rule, before, after }) => ({
      name: `${rule} fired`,
      before: `${before}×`,
      after: `${after}×`,
    })),
  ];
});
/** The earlier run may have gone on to its next row instead. */
const earlier = computed(() => {
  const { before, after } = props.difference.diverges ?? {};
  if (!before) return "nothing more fired";
  const isLater = (before.row ?? -1) > (after?.row ?? Infinity);
  return isLater ? "nothing more fired in that row" : before.text;
});
const lists = computed(() =>
  [
    { name: "Facts", ...props.difference.facts },
    { name: "Printed", ...props.difference.printed },
  ].filter(({ removed, added }) => removed.length + added.length > 0),
);
</script>

<template>
  <div class="stack dense difference">
    <p v-if="difference.same">The replay gives the same as the run before it.</p>
    <p v-else-if="difference.diverges">
      The runs first differ where
      <button
        v-if="difference.diverges.after"
        class="link"
        @click="debug.jump(difference.diverges.after.step)"
      >
        {{ difference.diverges.after.text }}
      </button>
      <template v-else>nothing more fires</template>. Before: {{ earlier }}.
    </p>
    <p v-else>The same rules fire in the same order.</p>
    <UiTable v-if="rows.length + lists.length > 0" :titles="['At the end', 'Before', 'Now']">
      <tr v-for="({ name, before, after }, at) in rows" :key="at">
        <td>{{ name }}</td>
        <td class="mono muted">{{ before }}</td>
        <td class="mono">{{ after }}</td>
      </tr>
      <tr v-for="{ name, removed, added } in lists" :key="name">
        <td>{{ name }}</td>
        <td class="mono muted">{{ removed.join("\n") || "–" }}</td>
        <td class="mono">{{ added.join("\n") || "–" }}</td>
      </tr>
    </UiTable>
  </div>
</template>

<style scoped>
.difference {
  padding: 6px 12px;
}
.table :deep(:is(th, td)) {
  padding: 3px 12px 3px 0;
  vertical-align: baseline;
}
td:first-child {
  white-space: nowrap;
}
.mono {
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
</style>
