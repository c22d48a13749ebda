<script setup lang="ts">
import { computed } from "vue";
import type { TableKey } from "../../../../core/data";
import { useItems } from "../../../project/items";
import UiField from "../../../ui/UiField.vue";
import TableChoice from "../../networks/TableChoice.vue";

defineProps<{ label: string; hint?: string }>();
const table = defineModel<TableKey>({ required: true });
const id = computed({
  get: () => useItems().byId(Number(table.value))?.id,
  set: (chosen) => (table.value = chosen ?? 0),
});
</script>

<template>
  <UiField :label :hint><TableChoice v-model="id" /></UiField>
</template>
