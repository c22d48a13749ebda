<script setup lang="ts">
import { computed, ref } from "vue";
import { arithmetic, type OperationName, OPERATIONS } from "../../../../core/formula/operations";
import FormDialog from "../../../ui/FormDialog.vue";
import NumberInput from "../../../ui/NumberInput.vue";
import UiField from "../../../ui/UiField.vue";
import type { OpenTable } from "../table/openTable";
import { freeName, holdsNumbers } from "../words";
import ColumnSelect from "./ColumnSelect.vue";

const props = defineProps<{ table: OpenTable; column?: string }>();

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

async function apply(): Promise<void> {
  const second = other.value === "" ? Number(constant.value) : { column: other.value };
  const args = [{ column: source.value }, ...(isBinary.value ? [second] : [])];
  await props.table.edit({
    kind: "derive",
    name: name.value || suggested.value,
    formula: { op: operation.value, args },
  });
}
</script>

<template>
  <FormDialog
    v-slot="{ error }"
    title="Add a derived column"
    :width="440"
    action="Add column"
    :disabled="numeric.length === 0 || lacksNumber || table.isSaving.value"
    :apply
  >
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
  </FormDialog>
</template>
