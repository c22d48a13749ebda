<script setup lang="ts">
import { ref } from "vue";
import type { ColumnInfo } from "../../../../core/data/table";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { OpenTable } from "../table/openTable";
import { freeName } from "../words";
import ColumnSelect from "./ColumnSelect.vue";

const props = defineProps<{ table: OpenTable; days: ColumnInfo }>();
const emit = defineEmits<{ close: [name?: string] }>();

const { columns } = props.table.summary.value!;
const texts = columns.filter(({ type }) => type === "text");
const afterDays = columns.slice(columns.findIndex(({ name }) => name === props.days.name));
const times = ref((afterDays.find(({ type }) => type === "text") ?? texts[0]).name);
const name = ref(freeName(`${props.days.name}_time`, columns));
const error = ref<string>();

async function submit(): Promise<void> {
  try {
    await props.table.edit({
      kind: "derive",
      name: name.value,
      formula: { op: "atTime", args: [{ column: props.days.name }, { column: times.value }] },
    });
    emit("close", name.value);
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog
    :title="`Add the time of day to ${days.name}`"
    :width="440"
    @close="emit('close')"
    @submit="submit"
  >
    <ColumnSelect v-model="times" label="Times, such as 14:05" :columns="texts" />
    <UiField label="Name" hint="The new column follows later edits and reloads." :error="error">
      <input v-model.trim="name" maxlength="200" />
    </UiField>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit :disabled="name === '' || table.isSaving.value">Add column</UiButton>
    </template>
  </UiDialog>
</template>
