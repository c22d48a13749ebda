<script setup lang="ts">
import { Columns3, FileSpreadsheet, Plus, Table2, TableProperties } from "@lucide/vue";
import { computed, ref, useTemplateRef } from "vue";
import type { ColumnChoice, Digest, HitPolicy, Span, TestView } from "../../../../core/rules";
import {
  addTable,
  applyEdits,
  declaredTypes,
  gridsOf,
  HIT_POLICIES,
  removeColumn,
  setColumn,
  setPolicy,
} from "../../../../core/rules";
import { openDialog } from "../../../ui/dialogs";
import EmptyState from "../../../ui/EmptyState.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import { languageService, sourceOf } from "../editor/service";
import ColumnDialog from "./ColumnDialog.vue";
import DecisionGrid from "./DecisionGrid.vue";
import FillDialog from "./FillDialog.vue";
import { placeIn, useMarks } from "./useMarks";

/** The grids follow `text` at once, and their marks the digest, which `isFresh` says is of that text. */
const props = defineProps<{
  digest: Digest;
  text: string;
  isFresh: boolean;
  fired?: number[];
  tests: TestView[];
  /** The ways out to a spreadsheet or DMN, and back. */
  exchanges: { title: string; run: () => unknown }[];
}>();
const emit = defineEmits<{
  change: [text: string, title: string];
  switch: [from: number, enabled: boolean];
  explain: [rule: string];
  reveal: [span: Span];
}>();

const grids = computed(() => gridsOf(props.text));
const chosenName = ref<string>();
const grid = computed(
  () => grids.value.find(({ name }) => name === chosenName.value) ?? grids.value.at(0),
);
const view = useTemplateRef("view");
const marks = useMarks(() => ({ ...props, grid: grid.value }));
const otherwise = computed(
  () => props.digest.ruleset.blocks.find(({ name }) => name === grid.value?.name)?.table?.otherwise,
);

function addRow(): void {
  const { columns, rows, cellFor, addRows } = grid.value!;
  emit("change", addRows([{ cells: columns.map((_, at) => cellFor(at, "")) }]), "Add a row");
  void view.value?.focusCell(rows.length, 0);
}

async function fill(): Promise<void> {
  const filled = await openDialog<string>(FillDialog, { grid: grid.value, text: props.text });
  if (filled !== undefined) emit("change", filled, "Fill from data");
}

function askColumn(
  title: string,
  action: string,
  start: ColumnChoice,
  save: (choice: ColumnChoice) => unknown,
): Promise<void> {
  return openDialog(ColumnDialog, {
    title,
    action,
    start,
    variables: declaredTypes(props.text),
    save,
  });
}

function addColumn(role: ColumnChoice["role"]): Promise<void> {
  return askColumn(`Add an ${role}`, "Add", { role, name: "", type: "String" }, (choice) =>
    emit("change", setColumn(props.text, grid.value!.name, choice), `Add ${choice.name}`),
  );
}

function editColumn(at: number): Promise<void> {
  const { role = "input", name, type = "String", values, declared } = grid.value!.columns[at];
  const start = { role, name: declared === undefined ? `= ${name}` : name, type, values };
  return askColumn(`Edit the ${role} ${name}`, "Save", start, async (choice) => {
    let { text } = props;
    const isNewName = !choice.name.startsWith("=") && !declaredTypes(text).has(choice.name);
    if (declared !== undefined && isNewName) {
      const request = { ...sourceOf(text), offset: declared, name: choice.name };
      text = applyEdits(text, await languageService().call("rulesets.rename", request));
    }
    emit("change", setColumn(text, grid.value!.name, choice, at), `Edit the column ${name}`);
  });
}

function dropColumn(at: number): void {
  const { name, columns } = grid.value!;
  emit("change", removeColumn(props.text, name, at), `Remove the column ${columns[at].name}`);
}

function choosePolicy({ target }: Event): void {
  const policy = (target as HTMLSelectElement).value as HitPolicy;
  emit("change", setPolicy(props.text, grid.value!.name, policy), "Change the hit policy");
}

function newTable(): Promise<void> {
  const start = { role: "output", name: "", type: "Decimal" } as const;
  return askColumn("What does the new table decide?", "Create", start, (choice) => {
    const { text, name } = addTable(props.text, choice);
    chosenName.value = name;
    emit("change", text, "Add a table");
  });
}

const additions = computed(() => [
  ...(grid.value?.policy
    ? [
        { title: "Input Column…", run: () => addColumn("input") },
        { title: "Output Column…", run: () => addColumn("output") },
      ]
    : []),
  { title: "Another Table…", run: newTable },
]);

defineExpose({
  /** Goes to the row that holds a span of the text. False if no grid has it. */
  reveal(span: Span): boolean {
    for (const each of grids.value) {
      const [row = -1, column = 0] = placeIn(each, span) ?? [];
      if (row < 0) continue;
      chosenName.value = each.name;
      requestAnimationFrame(() => view.value?.focusCell(row, column));
      return true;
    }
    return false;
  },
});
</script>

<template>
  <div class="view">
    <template v-if="grid">
      <div class="stack tight heading">
        <div class="row wrap">
          <select
            v-if="grids.length > 1"
            :value="grid.name"
            aria-label="Table"
            @change="chosenName = ($event.target as HTMLSelectElement).value"
          >
            <option v-for="{ name } in grids" :key="name">{{ name }}</option>
          </select>
          <UiButton :icon="Plus" @click="addRow">Add row</UiButton>
          <UiMenu :entries="additions"><UiButton :icon="Columns3">Add…</UiButton></UiMenu>
          <UiButton :icon="TableProperties" @click="fill">Fill from data…</UiButton>
          <UiMenu v-if="grid.policy" :entries="exchanges">
            <UiButton :icon="FileSpreadsheet">Excel and DMN</UiButton>
          </UiMenu>
        </div>
        <label v-if="grid.policy" class="row">
          <span class="fine medium policy">Hit policy</span>
          <select :value="grid.policy" aria-label="Hit policy" @change="choosePolicy">
            <option v-for="(_, policy) in HIT_POLICIES" :key="policy">{{ policy }}</option>
          </select>
          <span class="hint">{{ HIT_POLICIES[grid.policy].help }}</span>
        </label>
        <button
          v-else
          type="button"
          class="template"
          title="Show the template in the rules"
          @click="emit('reveal', { from: grid.from, to: grid.from })"
        >
          {{ grid.template?.replace(/\s+/g, " ") }}
        </button>
      </div>
      <DecisionGrid
        ref="view"
        :key="grid.name"
        :grid
        :text
        :marks
        :is-fresh
        :fired
        :otherwise
        @change="(changed, title) => emit('change', changed, title)"
        @switch="(from, enabled) => emit('switch', from, enabled)"
        @explain="emit('explain', $event)"
        @edit-column="editColumn"
        @remove-column="dropColumn"
      />
    </template>
    <EmptyState v-else :icon="Table2" title="This ruleset has no decision table">
      When many rules test the same things, make them the rows of a table. A colleague can then read
      and change them without any code.
      <template #actions>
        <UiButton primary :icon="Plus" @click="newTable">Add a table…</UiButton>
      </template>
    </EmptyState>
  </div>
</template>

<style scoped>
.heading {
  flex: none;
  padding: 10px 16px;
  container-type: inline-size;
}
/* Without their icons, the buttons keep to one line in a narrow window. */
@container (width < 580px) {
  .heading :deep(svg) {
    display: none;
  }
}
.policy {
  flex: none;
}
.template {
  max-height: 90px;
  padding: 8px 10px;
  overflow: hidden;
  overflow-wrap: anywhere;
  border-radius: var(--radius);
  background: var(--surface);
  font-family: var(--font-mono);
  font-size: 12px;
  font-variant-ligatures: none;
  text-align: left;
}
</style>
