<script setup lang="ts">
import { type ColumnInfo, type GroupStep, nameOfMeasure } from "../../../../core/data";
import ColumnsChoice from "./ColumnsChoice.vue";
import EntryList from "./EntryList.vue";
import MeasureFields from "./MeasureFields.vue";
import OptionalName from "./OptionalName.vue";

defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<GroupStep>({ required: true });

const another = (): GroupStep["summaries"][number] => ({ statistic: "rows" });
</script>

<template>
  <ColumnsChoice v-model="step.by" label="Group by" :columns />
  <EntryList v-slot="{ entry }" v-model="step.summaries" noun="summary" :least="0" :make="another">
    <MeasureFields :model-value="entry" :columns />
    <OptionalName v-model="entry.name" label="Name" :usual="nameOfMeasure(entry)" />
  </EntryList>
</template>
