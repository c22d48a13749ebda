<script setup lang="ts">
import { ref } from "vue";
import type { ColumnInfo, DateOrder } from "../../../../core/data";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { OpenTable } from "../table/openTable";
import { ORDER_TITLES } from "../words";

const props = defineProps<{ table: OpenTable; column: ColumnInfo }>();
const emit = defineEmits<{ close: [] }>();

const type = ref(props.column.type === "integer" ? "number" : props.column.type);
const strayAsMissing = ref(false);
const dateOrder = ref<DateOrder>();
const error = ref<string>();

async function submit(): Promise<void> {
  try {
    const column = props.column.name;
    await props.table.edit({
      kind: "type",
      column,
      type: type.value,
      dateOrder: type.value === "date" ? dateOrder.value : undefined,
      strayAsMissing: strayAsMissing.value,
    });
    emit("close");
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog
    :title="`Change the type of ${column.name}`"
    :width="420"
    @close="emit('close')"
    @submit="submit"
  >
    <UiField label="Type" hint="A model takes each different text as a category." :error="error">
      <select v-model="type">
        <option value="number">Number</option>
        <option value="text">Text</option>
        <option value="date">Date</option>
      </select>
    </UiField>
    <UiField v-if="type === 'date' && column.type === 'text'" label="Date order">
      <select v-model="dateOrder">
        <option :value="undefined">Detect</option>
        <option v-for="(title, order) in ORDER_TITLES" :key="order" :value="order">
          {{ title }}
        </option>
      </select>
    </UiField>
    <label v-if="type !== 'text'" class="row">
      <input v-model="strayAsMissing" type="checkbox" /> Treat values that do not fit as missing
    </label>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit :disabled="table.isSaving.value">Change</UiButton>
    </template>
  </UiDialog>
</template>
