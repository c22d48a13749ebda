<script setup lang="ts">
import type { ColumnInfo, Filter, FilterStep } from "../../../../core/data";
import UiField from "../../../ui/UiField.vue";
import ColumnSelect from "../../data/columns/ColumnSelect.vue";
import { TEST_TITLES } from "../../data/words";
import EntryList from "./EntryList.vue";

const props = defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<FilterStep>({ required: true });

const another = (): Filter => ({ column: step.value.filters.at(-1)!.column, test: "=", value: "" });
const isDate = ({ column }: Filter): boolean =>
  props.columns.some(({ name, type }) => name === column && type === "date");
</script>

<template>
  <EntryList v-slot="{ entry }" v-model="step.filters" noun="condition" :make="another">
    <ColumnSelect v-model="entry.column" label="Column" :columns />
    <UiField label="Condition"
      ><select v-model="entry.test">
        <option v-for="(title, test) in TEST_TITLES" :key="test" :value="test">{{ title }}</option>
      </select></UiField
    >
    <UiField
      v-if="entry.test !== 'missing' && entry.test !== 'present'"
      label="Value"
      style="grid-column: 1 / -1"
    >
      <input
        v-model="entry.value"
        :placeholder="isDate(entry) ? '2024-03-31 or 2024-03-31 14:05' : ''"
      />
    </UiField>
  </EntryList>
  <label v-if="step.filters.length > 1" class="row"
    ><input v-model="step.any" type="checkbox" />One of the conditions is enough</label
  >
</template>
