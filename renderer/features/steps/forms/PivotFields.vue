<script setup lang="ts">
import type { ColumnInfo, PivotStep } from "../../../../core/data";
import ColumnSelect from "../../data/columns/ColumnSelect.vue";
import ColumnsChoice from "./ColumnsChoice.vue";
import MeasureFields from "./MeasureFields.vue";

defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<PivotStep>({ required: true });
</script>

<template>
  <ColumnsChoice v-model="step.by" label="A row for each" :columns />
  <ColumnSelect
    v-model="step.across"
    label="A column for each value of"
    none="Choose a column"
    :columns
  />
  <div class="pair"><MeasureFields :model-value="step" :columns /></div>
</template>
