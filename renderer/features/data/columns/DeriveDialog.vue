<script setup lang="ts">
import { computed, ref } from "vue";
import type { Derivation } from "../../../../core/data/preparation";
import type { BinaryOperation, UnaryOperation } from "../../../../core/data/series/operations";
import type { ColumnInfo } from "../../../../core/data/table";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { OpenTable } from "../table/openTable";
import { columnInfo } from "../tableInfo";
import { freeName, holdsNumbers } from "../words";
import ColumnSelect from "./ColumnSelect.vue";

const props = defineProps<{ table: OpenTable; column?: string }>();
const emit = defineEmits<{ close: [] }>();

const BINARY: Record<BinaryOperation, string> = {
  add: "Plus",
  subtract: "Minus",
  multiply: "Times",
  divide: "Over",
};
const UNARY: Record<UnaryOperation, string> = {
  abs: "Absolute value",
  square: "Square",
  sqrt: "Square root",
  log: "Natural logarithm",
  log10: "Logarithm to base 10",
  exp: "Exponential",
  sin: "Sine",
  cos: "Cosine",
  tan: "Tangent",
  asin: "Arc sine",
  acos: "Arc cosine",
  atan: "Arc tangent",
};
const OPERATIONS = { delta: "Change from the row before", ...BINARY, ...UNARY };
const isBinary = (name: string): name is BinaryOperation => name in BINARY;

const { columns } = props.table.summary.value!;
const numeric = columns.filter(holdsNumbers);
const source = ref(props.column ?? numeric[0]?.name ?? "");
const operation = ref<keyof typeof OPERATIONS>("delta");
const other = ref("");
const constant = ref<number | "">(1);
const name = ref("");
const error = ref<string>();

const suggested = computed(() => {
  const parts = isBinary(operation.value)
    ? [source.value, BINARY[operation.value].toLowerCase(), other.value || constant.value]
    : [operation.value, source.value];
  return freeName(parts.join("_"), columns);
});
const lacksNumber = computed(
  () => isBinary(operation.value) && other.value === "" && constant.value === "",
);

function derivation(): Derivation {
  const infoOf = (wanted: string): ColumnInfo =>
    columnInfo(numeric.find((each) => each.name === wanted)!);
  const from = infoOf(source.value);
  if (operation.value === "delta") return { kind: "delta", source: from };
  if (!isBinary(operation.value))
    return { kind: "unary", operation: operation.value, source: from };
  const operand = other.value === "" ? Number(constant.value) : infoOf(other.value);
  return { kind: "binary", operation: operation.value, source: from, operand };
}

async function submit(): Promise<void> {
  try {
    await props.table.edit({
      kind: "derive",
      name: name.value || suggested.value,
      derived: derivation(),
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
          <option v-for="(title, value) in OPERATIONS" :key="value" :value="value">
            {{ title }}
          </option>
        </select>
      </UiField>
      <div v-if="isBinary(operation)" class="fields">
        <ColumnSelect v-model="other" label="Second value" :columns="numeric" none="A number" />
        <UiField v-if="other === ''" label="Number"
          ><input v-model="constant" type="number" step="any"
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
