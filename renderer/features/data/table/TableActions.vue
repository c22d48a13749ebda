<script setup lang="ts">
import { Combine, Waypoints, Ellipsis, ScrollText } from "@lucide/vue";
import { computed } from "vue";
import { startJob } from "../../../ipc/work";
import { type Command, useCommands, usePaletteEntries } from "../../../shell/commands";
import { useTabs } from "../../../shell/tabs";
import UndoButtons from "../../../shell/UndoButtons.vue";
import { openDialog } from "../../../ui/dialogs";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import { trainOnTable } from "../../networks/training/openTraining";
import { newRuleset } from "../../rules/actions";
import { openQuery, startSteps, stepEntries } from "../../steps/actions";
import { exportTable } from "../exportTable";
import { FormulaDialog } from "../formulas/formulas";
import { reloadTable } from "../import/startImport";
import { useOpenTable } from "./openTable";

const table = useOpenTable();
const { item, summary, view, page } = table;
const tabs = useTabs();

/** The rows that the grid shows, if they are not simply the whole table. */
const shown = computed(() => {
  if (!view.value || !page.value) return undefined;
  const isWhole = page.value.total === summary.value?.rowCount && !view.value.query.sort;
  return isWhole
    ? undefined
    : { view: view.value, count: page.value.total, total: summary.value!.rowCount };
});

async function saveShownRows(): Promise<void> {
  const input = { view: shown.value!.view, name: `${item().name.slice(0, 190)} rows` };
  tabs.openItem(await startJob("data.saveView", input, { title: "Copying rows" }).result);
}

const hasFile = (): boolean => summary.value?.file !== undefined;
const more: Command[] = [
  {
    id: "data.derive",
    title: "Add a Formula Column…",
    menu: "Edit",
    enabled: () => summary.value !== undefined,
    run: () => openDialog(FormulaDialog, { table }),
  },
  {
    id: "data.saveRows",
    title: "New Table from Shown Rows",
    enabled: () => shown.value !== undefined,
    run: saveShownRows,
  },
  {
    id: "data.reload",
    title: "Reload from File…",
    menu: "File",
    enabled: hasFile,
    run: () => reloadTable(item()),
  },
  {
    id: "data.replace",
    title: "Reload from Another File…",
    enabled: hasFile,
    run: () => reloadTable(item(), true),
  },
  {
    id: "data.export",
    title: "Export Table…",
    menu: "File",
    keys: "Mod+E",
    run: () => exportTable(item(), shown.value),
  },
];
const preparing: Command[] = [
  ...stepEntries((kind) => startSteps(item(), kind)),
  { id: "steps.queryTable", title: "Query with SQL", run: () => openQuery() },
];
useCommands(more);
usePaletteEntries(
  () => "Prepare",
  () => preparing,
);
</script>

<template>
  <div class="row grow actions">
    <UndoButtons />
    <UiMenu :entries="more"><UiButton quiet :icon="Ellipsis" label="More for this table" /></UiMenu>
    <UiMenu :entries="preparing"><UiButton :icon="Combine">Prepare</UiButton></UiMenu>
    <UiButton :icon="ScrollText" @click="newRuleset(item())">Write rules</UiButton>
    <UiButton primary :icon="Waypoints" @click="trainOnTable(item())">Train a model</UiButton>
  </div>
</template>

<style scoped>
.actions {
  gap: 6px;
  justify-content: flex-end;
  min-width: fit-content;
}
</style>
