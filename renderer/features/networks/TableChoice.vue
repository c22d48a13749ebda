<script setup lang="ts">
import { useItems } from "../../project/items";

// Chooses a table of the project by its id. `none` names the choice of no table.
defineProps<{ none?: string }>();
const chosen = defineModel<number | undefined>({ required: true });
const items = useItems();
</script>

<template>
  <select v-model="chosen">
    <option v-if="none || !items.byId(chosen)" :value="undefined" :disabled="!none">
      {{ none ?? "Choose a table" }}
    </option>
    <option v-for="table in items.ofKind('table')" :key="table.id" :value="table.id">
      {{ table.name }}
    </option>
  </select>
</template>
