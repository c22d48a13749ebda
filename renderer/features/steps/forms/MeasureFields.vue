<script setup lang="ts">
import { computed, watch } from "vue";
import type { ColumnInfo, Measure } from "../../../../core/data";
import UiField from "../../../ui/UiField.vue";
import ColumnSelect from "../../data/columns/ColumnSelect.vue";
import { holdsNumbers } from "../../data/words";
import { STATISTIC_TITLES } from "../words";

const props = defineProps<{ columns: ColumnInfo[] }>();
const measure = defineModel<Measure>({ required: true });

const fitting = computed(() =>
  /^(mean|sum|median|std)$/.test(measure.value.statistic)
    ? props.columns.filter(holdsNumbers)
    : props.columns,
);
watch(
  () => measure.value.statistic,
  (statistic) => {
    const fits = fitting.value.some(({ name }) => name === measure.value.column);
    if (statistic === "rows") delete measure.value.column;
    else if (!fits) measure.value.column = fitting.value.at(0)?.name;
  },
);
</script>

<template>
  <UiField label="Statistic">
    <select v-model="measure.statistic">
      <option v-for="(title, statistic) in STATISTIC_TITLES" :key="statistic" :value="statistic">
        {{ title }}
      </option>
    </select>
  </UiField>
  <ColumnSelect
    v-if="measure.statistic !== 'rows'"
    :model-value="measure.column ?? ''"
    label="Of"
    :columns="fitting"
    @update:model-value="measure.column = $event"
  />
</template>
