<script setup lang="ts">
import { computed, reactive, ref } from "vue";
import type { Filter } from "../../../../core/data";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import ColumnSelect from "../columns/ColumnSelect.vue";
import { TEST_TITLES } from "../words";
import type { OpenTable } from "./openTable";

// Adds a filter, perhaps on `column`, or changes `filter`.
const props = defineProps<{ table: OpenTable; column?: string; filter?: Filter }>();
const emit = defineEmits<{ close: [] }>();

const { summary, query, session } = props.table;
const columns = summary.value!.columns;
const draft = reactive<Filter>({
  column: props.column ?? columns[0].name,
  test: "=",
  value: "",
  ...props.filter,
});
const error = ref<string>();
const needsValue = computed(() => draft.test !== "missing" && draft.test !== "present");
const info = computed(() => columns.find(({ name }) => name === draft.column));
const isDate = computed(() => info.value?.type === "date");
const hint = computed(() =>
  info.value?.type !== "text" && info.value?.preparation?.decimal === ","
    ? "With a decimal comma, as in the file: 1,375 is less than 2."
    : undefined,
);

async function submit(): Promise<void> {
  try {
    const filter = { ...draft, value: draft.value.trim() };
    // Tried on no rows, so that a value that does not fit is refused here.
    const only = { key: "none", rows: new Int32Array() };
    const view = { version: summary.value!.version, query: { filters: [filter] }, only };
    await session.call("data.page", { view, area: { top: 0, bottom: 0, left: 0, right: 0 } });
    const others = (query.value.filters ?? []).filter((each) => each !== props.filter);
    query.value.filters = [...others, filter];
    emit("close");
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog title="Show only rows where…" :width="420" @close="emit('close')" @submit="submit">
    <ColumnSelect v-model="draft.column" label="Column" :columns="columns" />
    <UiField label="Condition">
      <select v-model="draft.test">
        <option v-for="(title, test) in TEST_TITLES" :key="test" :value="test">{{ title }}</option>
      </select>
    </UiField>
    <UiField v-if="needsValue" label="Value" :hint :error="error">
      <input v-model="draft.value" :placeholder="isDate ? '2024-03-31 or 2024-03-31 14:05' : ''" />
    </UiField>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit :disabled="needsValue && draft.value.trim() === ''">Filter</UiButton>
    </template>
  </UiDialog>
</template>
