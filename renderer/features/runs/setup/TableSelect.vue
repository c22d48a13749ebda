<script setup lang="ts">
import { computed } from "vue";
import { useItems } from "../../../project/items";

defineProps<{ none: string }>();
const id = defineModel<number | null>({ required: true });
const items = useItems();

/** A table that was deleted shows as none, and comes back if that is undone. */
const chosen = computed({
  get: () => items.byId(id.value ?? undefined)?.id ?? null,
  set: (value) => (id.value = value),
});
</script>

<template>
  <select v-model="chosen" :class="{ muted: chosen === null }">
    <option :value="null">{{ none }}</option>
    <option v-for="table in items.ofKind('table')" :key="table.id" :value="table.id">
      {{ table.name }}
    </option>
  </select>
</template>
