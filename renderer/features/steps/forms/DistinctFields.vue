<script setup lang="ts">
import { computed } from "vue";
import type { ColumnInfo, DistinctStep } from "../../../../core/data";
import UiField from "../../../ui/UiField.vue";
import ColumnsChoice from "./ColumnsChoice.vue";

const props = defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<DistinctStep>({ required: true });

/** With all ticked, columns that the table gains later count too. */
const compared = computed({
  get: () => step.value.columns ?? props.columns.map(({ name }) => name),
  set(names) {
    const isAll =
      names.length === props.columns.length &&
      names.every((name, at) => name === props.columns[at].name);
    step.value.columns = isAll ? undefined : names;
  },
});
</script>

<template>
  <ColumnsChoice v-model="compared" label="Duplicates agree in" :columns />
  <UiField label="Keep"
    ><select v-model="step.keep">
      <option value="first">The first of each</option>
      <option value="last">The last of each</option>
    </select></UiField
  >
</template>
