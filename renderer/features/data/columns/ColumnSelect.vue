<script setup lang="ts">
import type { ColumnInfo } from "../../../../core/data";
import UiField from "../../../ui/UiField.vue";

// `none` is the title of an entry for no column, whose value is empty.
defineProps<{ label: string; columns: readonly ColumnInfo[]; none?: string }>();
const name = defineModel<string>({ required: true });
</script>

<template>
  <UiField :label="label">
    <select v-model="name">
      <option v-if="none" value="">{{ none }}</option>
      <option v-for="column in columns" :key="column.name" :value="column.name">
        {{ column.name }}
      </option>
    </select>
  </UiField>
</template>
