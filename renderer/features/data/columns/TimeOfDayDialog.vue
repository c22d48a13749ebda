<script setup lang="ts">
import { ref } from "vue";
import type { ColumnInfo } from "../../../../core/data/table";
import FormDialog from "../../../ui/FormDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { OpenTable } from "../table/openTable";
import { freeName } from "../words";
import ColumnSelect from "./ColumnSelect.vue";

const props = defineProps<{ table: OpenTable; days: ColumnInfo }>();

const { columns } = props.table.summary.value!;
const texts = columns.filter(({ type }) => type === "text");
const afterDays = columns.slice(columns.findIndex(({ name }) => name === props.days.name));
const times = ref((afterDays.find(({ type }) => type === "text") ?? texts[0]).name);
const name = ref(freeName(`${props.days.name}_time`, columns));

async function apply(): Promise<string> {
  await props.table.edit({
    kind: "derive",
    name: name.value,
    formula: { op: "atTime", args: [{ column: props.days.name }, { column: times.value }] },
  });
  return name.value;
}
</script>

<template>
  <FormDialog
    v-slot="{ error }"
    :title="`Add the time of day to ${days.name}`"
    :width="440"
    action="Add column"
    :disabled="name === '' || table.isSaving.value"
    :apply
  >
    <ColumnSelect v-model="times" label="Times, such as 14:05" :columns="texts" />
    <UiField label="Name" hint="The new column follows later edits and reloads." :error="error">
      <input v-model.trim="name" maxlength="200" />
    </UiField>
  </FormDialog>
</template>
