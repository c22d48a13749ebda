<script setup lang="ts">
import { ref, watch } from "vue";
import { bandName, type BinStep, type ColumnInfo } from "../../../../core/data";
import { typedNumber } from "../../../ui/typedNumber";
import UiField from "../../../ui/UiField.vue";
import ColumnSelect from "../../data/columns/ColumnSelect.vue";
import { holdsNumbers } from "../../data/words";
import OptionalName from "./OptionalName.vue";

defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<BinStep>({ required: true });

const way = ref(step.value.edges ? "edges" : (step.value.equal ?? "counts"));
const typed = ref(step.value.edges?.join(", ") ?? "");

watch([way, typed], ([chosen]) => {
  // Between semicolons, a comma is a decimal mark.
  const numbers = typed.value
    .split(typed.value.includes(";") ? /[;\s]+/ : /[,\s]+/)
    .filter(Boolean)
    .map((text) => typedNumber(text));
  step.value.edges = chosen !== "edges" ? undefined : numbers.some(Number.isNaN) ? [] : numbers;
  step.value.equal = chosen === "widths" ? "widths" : "counts";
  if (!Number.isInteger(step.value.bands) || step.value.bands! < 2) step.value.bands = 4;
});
</script>

<template>
  <ColumnSelect v-model="step.column" label="Column" :columns="columns.filter(holdsNumbers)" />
  <UiField label="Bands"
    ><select v-model="way">
      <option value="counts">With equally many rows</option>
      <option value="widths">Of equal width</option>
      <option value="edges">Starting at given numbers</option>
    </select></UiField
  >
  <UiField
    v-if="way === 'edges'"
    label="Bands start at"
    hint="A first band takes what is below these."
    ><input v-model="typed" placeholder="18, 25, 65"
  /></UiField>
  <UiField
    v-else
    label="Number of bands"
    hint="The cuts are kept, so a refresh or new rows get the same bands."
    ><input v-model.number="step.bands" type="number" min="2" max="1000"
  /></UiField>
  <OptionalName
    v-model="step.name"
    label="Name of the new column"
    :usual="bandName({ ...step, name: undefined })"
  />
</template>
