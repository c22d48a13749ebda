<script setup lang="ts">
import { computed } from "vue";
import type { ColumnInfo } from "../../../../core/data";
import ColumnChecklist from "../../networks/training/ColumnChecklist.vue";

// Several columns, in the table's order. A chosen one that the table has lost shows, to be unticked.
const props = defineProps<{ label: string; columns: readonly ColumnInfo[] }>();
const chosen = defineModel<string[]>({ required: true });

const names = computed(() => [
  ...new Set([...props.columns.map(({ name }) => name), ...chosen.value]),
]);

function change(changed: string[], isChecked: boolean): void {
  const [touched, was] = [new Set(changed), new Set(chosen.value)];
  chosen.value = names.value.filter((name) => (touched.has(name) ? isChecked : was.has(name)));
}
</script>

<template>
  <ColumnChecklist :label :names :checked="chosen" @change="change" />
</template>
