<script setup lang="ts">
import { computed, ref } from "vue";
import { arithmetic, type OperationName, OPERATIONS } from "../../../../core/formula/operations";
import NumberInput from "../../../ui/NumberInput.vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { OpenTable } from "../table/openTable";
import { freeName, holdsNumbers } from "../words";
import ColumnSelect from "./ColumnSelect.vue";

const props = defineProps<{ table: OpenTable; column?: string }>();
const emit = defineEmits<{ close: [] }>();

const OFFERED = (Object.keys(OPERATIONS) as OperationName[]).filter((op) =>
  [...arithmetic(1), ...arithmetic(2)].includes(op),
);

const { columns } = props.table.summary.value!;
const numeric = columns.filter(holdsNumbers);
const source = ref(props.column ?? numeric[0]?.name ?? "");
const operation = ref<OperationName>("delta");
const other = ref("");
const constant = ref<number | "">(1);
const name = ref("");
const error = ref<string>();

const decimal = computed(
  () => columns.find(({ name }) => name === source.value)?.preparation?.decimal,
);
const isBinary = computed(() => OPERATIONS[operation.value].takes.length === 2);
const suggested = computed(() => {
  const parts = isBinary.value
    ? [source.value, OPERATIONS[operation.value].title.toLowerCase(), other.value || constant.value]
    : [operation.value, source.value];
  return freeName(parts.join("_"), columns);
});
const lacksNumber = computed(() => isBinary.value && other.value === "" && constant.value === "");

async function submit(): Promise<void> {
  const second = other.value === "" ? Number(constant.value) : { column: other.value };
  const args = [{ column: source.value }, ...(isBinary.value ? [second] : [])];
  try {
    await props.table.edit({
      kind: "derive",
      name: name.value || suggested.value,
      formula: { op: operation.value, args },
    });
    emit("close");
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog title="Add a derived column" :width="440" @close="emit('close')" @submit="submit">
    <p v-if="numeric.length === 0">
      This table has no column of numbers to derive from. Change a column's type in its menu.
    </p>
    <template v-else>
      <ColumnSelect v-model="source" label="Column" :columns="numeric" />
      <UiField label="Operation">
        <select v-model="operation">
          <option v-for="op in OFFERED" :key="op" :value="op">
            {{ OPERATIONS[op].title }}
          </option>
        </select>
      </UiField>
      <div v-if="isBinary" class="fields">
        <ColumnSelect v-model="other" label="Second value" :columns="numeric" none="A number" />
        <UiField v-if="other === ''" label="Number"
          ><NumberInput v-model="constant" :decimal="decimal"
        /></UiField>
      </div>
      <UiField
        label="Name"
        hint="It follows later edits and reloads. Where there is no result, as for the logarithm of 0, the value is missing."
        :error="error"
      >
        <input v-model.trim="name" :placeholder="suggested" maxlength="200" />
      </UiField>
    </template>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton
        primary
        submit
        :disabled="numeric.length === 0 || lacksNumber || table.isSaving.value"
        >Add column</UiButton
      >
    </template>
  </UiDialog>
</template>
