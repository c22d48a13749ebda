<script setup lang="ts">
import type { ColumnInfo, UnpivotStep } from "../../../../core/data";
import ColumnsChoice from "./ColumnsChoice.vue";
import OptionalName from "./OptionalName.vue";

defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<UnpivotStep>({ required: true });
</script>

<template>
  <ColumnsChoice v-model="step.columns" label="Columns to turn into rows" :columns />
  <div class="pair">
    <OptionalName v-model="step.namesTo" label="Column for their names" usual="name" />
    <OptionalName v-model="step.valuesTo" label="Column for their values" usual="value" />
  </div>
</template>
