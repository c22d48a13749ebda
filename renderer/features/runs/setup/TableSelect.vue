<script setup lang="ts">
import { computed } from "vue";
import { useItems } from "../../../project/items";

const props = defineProps<{ none: string; showsTrashed?: boolean }>();
const id = defineModel<number | null>({ required: true });
const items = useItems();

const trashed = computed(() =>
  props.showsTrashed ? items.trash.find((item) => item.id === id.value) : undefined,
);
/** Any other table that was deleted shows as none, and comes back if it is restored. */
const chosen = computed({
  get: () => (items.byId(id.value ?? undefined) ?? trashed.value)?.id ?? null,
  set: (value) => (id.value = value),
});
</script>

<template>
  <select v-model="chosen" :class="{ muted: chosen === null }">
    <option :value="null">{{ none }}</option>
    <option v-if="trashed" :value="trashed.id">{{ trashed.name }} (in the Trash)</option>
    <option v-for="table in items.ofKind('table')" :key="table.id" :value="table.id">
      {{ table.name }}
    </option>
  </select>
</template>
