<script setup lang="ts">
import type { AppendStep, ColumnInfo } from "../../../../core/data";
import OtherTable from "./OtherTable.vue";

defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<AppendStep>({ required: true });
</script>

<template>
  <OtherTable
    v-model="step.table"
    label="Table to append"
    hint="Its rows follow these. Columns are matched by name."
  />
  <p v-for="[own, other] in step.pairs" :key="own" class="hint">
    Its column {{ other }} continues {{ own }}.
  </p>
</template>
