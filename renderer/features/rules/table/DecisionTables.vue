<script setup lang="ts">
import { Plus, Table2, TableProperties } from "@lucide/vue";
import { computed, ref, useTemplateRef } from "vue";
import { addRows } from "../../../../core/rules/editor/decisionTables";
import type { Digest } from "../../../../core/rules/editor/digest";
import type { Edit } from "../../../../core/rules/language/problem";
import type { Span } from "../../../../core/rules/language/syntax/tree";
import { openDialog } from "../../../ui/dialogs";
import EmptyState from "../../../ui/EmptyState.vue";
import UiButton from "../../../ui/UiButton.vue";
import DecisionGrid from "./DecisionGrid.vue";
import FillDialog from "./FillDialog.vue";

const EXAMPLE = `template Rate(String to, Double cost):
  if (zone == to) then price = cost;
Home: Rate("Home", 4.5);`;

/** Spans and edits lie in the digest's text, which `isFresh` says is still `text`. */
const props = defineProps<{ digest: Digest; text: string; isFresh: boolean; fired?: number[] }>();
const emit = defineEmits<{
  edit: [edits: Edit[], title: string];
  switch: [from: number, enabled: boolean];
  reveal: [span: Span];
}>();

const chosenName = ref<string>();
const table = computed(
  () =>
    props.digest.tables.find(({ name }) => name === chosenName.value) ?? props.digest.tables.at(0),
);
const grid = useTemplateRef("grid");

function addRow(): void {
  if (!table.value) return;
  const labels = props.digest.outline
    .filter(({ kind }) => kind === "rule" || kind === "template")
    .map(({ title }) => title);
  grid.value?.focusWhenAdded();
  emit(
    "edit",
    [addRows(table.value, [{ values: table.value.columns.map(() => "null") }], labels)],
    "Add a rule",
  );
}

async function fill(): Promise<void> {
  const edits = await openDialog<Edit[]>(FillDialog, { decisions: table.value, text: props.text });
  if (edits) emit("edit", edits, "Fill from data");
}
</script>

<template>
  <div class="view">
    <template v-if="table">
      <div class="stack tight heading">
        <div class="row wrap">
          <select
            v-if="digest.tables.length > 1"
            :value="table.name"
            aria-label="Template"
            @change="chosenName = ($event.target as HTMLSelectElement).value"
          >
            <option v-for="{ name } in digest.tables" :key="name">{{ name }}</option>
          </select>
          <UiButton :icon="Plus" :disabled="!isFresh" @click="addRow">Add rule</UiButton>
          <UiButton :icon="TableProperties" :disabled="!isFresh" @click="fill"
            >Fill from data…</UiButton
          >
        </div>
        <button
          type="button"
          class="template"
          title="Show the template in the rules"
          @click="emit('reveal', { from: table.from, to: table.from })"
        >
          {{ table.rule.replace(/\s+/g, " ") }}
        </button>
      </div>
      <DecisionGrid
        ref="grid"
        :key="table.name"
        :table
        :digest
        :fired
        @edit="(edits, title) => emit('edit', edits, title)"
        @switch="(from, enabled) => emit('switch', from, enabled)"
      />
    </template>
    <EmptyState v-else :icon="Table2" title="This ruleset has no template">
      When many rules differ only in their values, write the rule once as a template. Its rules then
      show here as a table, to edit or to fill from your data.
      <template #actions>
        <pre class="example">{{ EXAMPLE }}</pre>
      </template>
    </EmptyState>
  </div>
</template>

<style scoped>
.heading {
  flex: none;
  padding: 10px 16px;
}
.template,
.example {
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--surface);
  font-family: var(--font-mono);
  font-size: 12px;
  font-variant-ligatures: none;
  text-align: left;
}
.template {
  max-height: 90px;
  overflow: hidden;
  overflow-wrap: anywhere;
}
</style>
