<script setup lang="ts">
import { computed } from "vue";
import type { ColumnRole, ColumnType } from "../../../../core/data";
import type { ImportPreview } from "../../../../main/ipc/calls/data";
import VirtualGrid from "../grid/VirtualGrid.vue";
import { ROLE_TITLES, TYPE_TITLES } from "../words";

const props = defineProps<{
  preview: ImportPreview;
  roles: ReadonlyMap<string, ColumnRole>;
  fixedTypes: boolean;
}>();
const emit = defineEmits<{
  role: [column: string, role: ColumnRole];
  type: [column: string, type: ColumnType];
}>();

const columns = computed(() =>
  props.preview.columns.map((column) => ({
    ...column,
    role: props.roles.get(column.name) ?? column.role,
    preparation: undefined, // with its file's decimal comma, 1,375 would not show how it was read
  })),
);
const valueOf = (event: Event): string => (event.target as HTMLSelectElement).value;
</script>

<template>
  <VirtualGrid
    class="framed preview"
    label="Preview"
    :columns="columns"
    :page="preview.page"
    :header-height="88"
  >
    <template #header="{ column }">
      <div class="stack snug heading">
        <p class="truncate bold" :title="column.name">{{ column.name }}</p>
        <select
          :aria-label="`Type of ${column.name}`"
          :value="column.type"
          :disabled="fixedTypes"
          @change="emit('type', column.name, valueOf($event) as ColumnType)"
        >
          <option v-for="(title, type) in TYPE_TITLES" :key="type" :value="type">
            {{ title }}
          </option>
        </select>
        <select
          :aria-label="`Role of ${column.name}`"
          :class="column.role"
          :value="column.role"
          @change="emit('role', column.name, valueOf($event) as ColumnRole)"
        >
          <option v-for="(title, role) in ROLE_TITLES" :key="role" :value="role">
            {{ title }}
          </option>
        </select>
      </div>
    </template>
  </VirtualGrid>
</template>

<style scoped>
.preview {
  flex: 1;
}
.heading {
  padding: 6px 8px;
}
select {
  height: 24px;
  font-size: var(--text-small);
}
select.output {
  border-color: var(--accent);
  background-color: var(--accent-soft);
  color: var(--accent-text);
}
</style>
