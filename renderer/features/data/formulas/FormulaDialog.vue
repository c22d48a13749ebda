<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import { countOf, describeNotice, formatNumber, ReckonError } from "../../../../core/base";
import type { ColumnInfo } from "../../../../core/data";
import { applyEdits, fixesOf, noticeOf } from "../../../../core/rules";
import type { FormulaPreview } from "../../../../core/usecases";
import FormDialog from "../../../ui/FormDialog.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import { formatCell } from "../grid/formatCell";
import type { OpenTable } from "../table/openTable";
import { freeName, holdsNumbers, TYPE_TITLES } from "../words";
import FormulaEditor from "./FormulaEditor.vue";
import { examplesFor, formulaOf, nameFor } from "./formulas";

// Adds a formula column, or changes the formula of `edited`. It closes with the column's name.
const props = defineProps<{
  table: OpenTable;
  edited?: ColumnInfo;
  /** The column that the examples are about. */
  about?: ColumnInfo;
  start?: { name: string; text: string };
}>();

const PAUSE_MS = 500;

const { version, columns: all, rowCount } = props.table.summary.value!;
const columns = all.filter((column) => column.name !== props.edited?.name);
const examples = examplesFor(columns, props.about);
const text = ref(props.start?.text ?? (props.edited && formulaOf(props.edited)) ?? "");
const name = ref(props.start?.name ?? "");

const previewOf = async (text: string): Promise<FormulaPreview & { text: string }> => ({
  text,
  ...(await props.table.session.call("data.formula", { version, text })),
});
const preview = useLatest(() => (text.value.trim() ? text.value : undefined), previewOf);

// Half-typed text is no fault: problems wait for a pause, and the last preview stays until then.
const isTyping = ref(false);
watch(text, (_, __, onCleanup) => {
  isTyping.value = true;
  const timer = setTimeout(() => (isTyping.value = false), PAUSE_MS);
  onCleanup(() => clearTimeout(timer));
});
const result = shallowRef<FormulaPreview["result"]>();
watch(preview.value, (latest) => (result.value = latest && (latest.result ?? result.value)));
const isStale = computed(() => !preview.value.value?.result);
const problems = computed(() =>
  isTyping.value || preview.busy.value ? [] : (preview.value.value?.problems ?? []),
);
const problem = computed(() => problems.value.at(0));
const fix = computed(() => problem.value && fixesOf(problem.value).at(0));

const suggested = computed(() => freeName(nameFor(result.value?.formula), all));
const newName = computed(() => props.edited?.name ?? (name.value || suggested.value));
const isTaken = computed(() => columns.some((column) => column.name === name.value));

const summary = computed(() => {
  const { columns, missing, page } = result.value!;
  const rows =
    page.total < rowCount ? `the first ${formatNumber(page.total)} rows` : countOf(rowCount, "row");
  const gaps =
    missing > 0 ? `Missing in ${formatNumber(missing)} of ${rows}` : `A value in all of ${rows}`;
  return `${TYPE_TITLES[columns.at(-1)!.type]}. ${gaps}.`;
});

/** The text that was last submitted, which the form's error is about. */
const tried = ref<string>();

async function apply(): Promise<string> {
  const { result, problems } = await previewOf((tried.value = text.value));
  if (!result) throw ReckonError.from(noticeOf(problems[0]));
  const { formula } = result;
  const column = props.edited?.name ?? (name.value || freeName(nameFor(formula), all));
  await props.table.edit({ kind: "derive", name: column, formula, replaces: props.edited && true });
  return column;
}
</script>

<template>
  <FormDialog
    v-slot="{ error }"
    :title="edited ? `Edit the formula of ${edited.name}` : 'Add a formula column'"
    :width="720"
    :height="600"
    :action="edited ? 'Save formula' : 'Add column'"
    :disabled="text.trim() === '' || problem !== undefined || isTaken || table.isSaving.value"
    :apply
  >
    <div class="stack snug">
      <p class="fine medium" aria-hidden="true">Formula</p>
      <FormulaEditor
        v-model="text"
        label="Formula"
        :columns
        :problems
        placeholder="Type a column or a function"
      />
    </div>
    <UiField
      v-if="!edited"
      label="Name"
      :error="isTaken ? 'A column has this name already.' : undefined"
    >
      <input v-model.trim="name" :placeholder="suggested" maxlength="200" />
    </UiField>
    <UiNotice v-if="problem" tone="error">
      {{ describeNotice(noticeOf(problem)) }}
      <template v-if="fix" #actions>
        <UiButton small @click="text = applyEdits(preview.value.value!.text, fix.edits)">{{
          fix.text
        }}</UiButton>
      </template>
    </UiNotice>
    <UiNotice
      v-else-if="(error && !isTyping && text === tried) || preview.error.value"
      tone="error"
      >{{ preview.error.value ?? error }}</UiNotice
    >
    <template v-if="result">
      <UiNotice v-for="each in isStale ? [] : result.notices" :key="each.code" tone="warning">{{
        describeNotice(each)
      }}</UiNotice>
      <p v-if="!problem" class="hint" role="status">{{ summary }}</p>
      <div
        class="scroll grow preview"
        :class="{ stale: isStale }"
        tabindex="0"
        role="region"
        aria-label="Preview"
      >
        <table class="table pinned">
          <thead>
            <tr>
              <th class="number muted">Row</th>
              <th
                v-for="column in result.columns"
                :key="column.name"
                :class="{ number: holdsNumbers(column) }"
              >
                {{ column.name || newName }}
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(row, at) in result.page.rows" :key="row">
              <td class="number muted">{{ row }}</td>
              <td
                v-for="(column, place) in result.columns"
                :key="column.name"
                :class="{ number: holdsNumbers(column) }"
              >
                <i v-if="result.page.columns[place].cells[at] === null" class="hint">missing</i>
                <template v-else>{{
                  formatCell(result.page.columns[place].cells[at], column)
                }}</template>
              </td>
            </tr>
          </tbody>
        </table>
      </div>
    </template>
    <div v-else class="stack snug">
      <p class="hint">
        A formula follows later edits and reloads, and a model computes it by itself. Where it has
        no result, as on dividing by 0, the value is missing. For example:
      </p>
      <div class="examples">
        <template v-for="[example, meaning] in examples" :key="example">
          <UiButton small quiet @click="text = example"
            ><code class="truncate">{{ example }}</code></UiButton
          >
          <span class="hint">{{ meaning }}</span>
        </template>
      </div>
    </div>
  </FormDialog>
</template>

<style scoped>
.preview {
  min-height: 120px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}
.preview :is(th, td) {
  max-width: 260px;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.preview :is(th, td):first-child {
  width: 56px;
}
/* The result stays in sight however many columns it is made from. */
.preview .table :is(th, td):last-child {
  position: sticky;
  right: 0;
  background: var(--accent-soft);
}
.stale {
  filter: grayscale(1);
}
.stale td {
  color: var(--text-muted);
}
.examples {
  display: grid;
  grid-template-columns: minmax(0, max-content) max-content;
  gap: 2px 16px;
  place-items: center start;
}
.examples > * {
  max-width: 100%;
}
.examples code {
  color: var(--accent-text);
}
</style>
