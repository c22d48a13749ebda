<script setup lang="ts">
import { ChevronRight, Ellipsis, Plus, RefreshCw } from "@lucide/vue";
import { computed, defineAsyncComponent, ref } from "vue";
import type { Recipe, Step } from "../../../core/data";
import type { SavedSteps } from "../../../main/ipc/calls/steps";
import type { SourceInfo } from "../../../main/store/types";
import { describeChanges } from "../../project/changes";
import { useItems } from "../../project/items";
import { type Command, useCommands } from "../../shell/commands";
import { useTabs } from "../../shell/tabs";
import { openDialog } from "../../ui/dialogs";
import UiButton from "../../ui/UiButton.vue";
import UiMenu from "../../ui/UiMenu.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { useLatest } from "../../ui/useLatest";
import { useOpenTable } from "../data/table/openTable";
import { changeRecipe, editStep, refreshTable, showSaved, stepEntries } from "./actions";
import { describeStep, tableName } from "./words";

// How the table is made, as a list to edit, and whether it is still true.
const props = defineProps<{ sources: SourceInfo[] }>();

type Entry = InstanceType<typeof UiMenu>["$props"]["entries"][number];

const SqlDialog = defineAsyncComponent(() => import("./SqlDialog.vue"));
const OtherTableDialog = defineAsyncComponent(() => import("./OtherTableDialog.vue"));

const { item, session } = useOpenTable();
const items = useItems();
const tabs = useTabs();
const { value: recipe } = useLatest(
  () => [item().version, ...props.sources.map((source) => source.item.version)],
  ([version]) => session.call("steps.read", { version }),
);
const changes = computed(() => describeChanges(props.sources));
const trashed = computed(() =>
  items.trash.find(({ id }) => props.sources.some((source) => source.item.id === id)),
);
const isRefreshing = ref(false);

async function refresh(): Promise<void> {
  isRefreshing.value = true;
  await refreshTable(item()).finally(() => (isRefreshing.value = false));
}

const editQuery = (): void => tabs.open({ page: "query", item: item().id, title: "Query of" });

async function useOtherTable(isNew: boolean): Promise<void> {
  await showSaved(
    await openDialog<SavedSteps>(OtherTableDialog, { table: item(), recipe: recipe.value, isNew }),
  );
}

function startEntries({ start }: Recipe): Entry[] {
  const source = "table" in start ? items.byId(Number(start.table)) : undefined;
  return [
    "sql" in start
      ? { title: "Edit the Query", run: editQuery }
      : {
          title: `Open ${tableName(start.table)}`,
          disabled: !source,
          run: () => tabs.openItem(source!),
        },
    { title: "Use Another Table…", run: () => useOtherTable(false) },
  ];
}

function entriesOf(present: Recipe, at: number): Entry[] {
  const { steps } = present;
  const change = (changed: Step[], verb: string): Promise<void> =>
    changeRecipe(item(), { ...present, steps: changed }, `${verb} step ${at + 1}`);
  const move = (to: number): Promise<void> =>
    change(steps.toSpliced(at, 1).toSpliced(to, 0, steps[at]), "Move");
  return [
    { title: "Edit…", run: () => editStep(item(), present, at, steps[at].kind) },
    { title: "Move Earlier", disabled: at === 0, run: () => move(at - 1) },
    { title: "Move Later", disabled: at === steps.length - 1, run: () => move(at + 1) },
    { title: "Remove", run: () => change(steps.toSpliced(at, 1), "Remove") },
  ];
}

const adding = stepEntries((kind) =>
  editStep(item(), recipe.value!, recipe.value!.steps.length, kind),
);
const enabled = (): boolean => !!recipe.value && !isRefreshing.value;
const more: Command[] = [
  { id: "steps.refresh", title: "Refresh Table", menu: "Run", enabled, run: refresh },
  {
    id: "steps.sql",
    title: "Show as SQL",
    enabled,
    run: () => openDialog(SqlDialog, { recipe: recipe.value }),
  },
  {
    id: "steps.apply",
    title: "Apply These Steps to Another Table…",
    enabled,
    run: () => useOtherTable(true),
  },
];
useCommands(more);
</script>

<template>
  <div class="row recipe">
    <ol v-if="recipe" class="row wrap grow steps" aria-label="Steps">
      <li class="row">
        <UiMenu :entries="startEntries(recipe)">
          <UiButton small>{{
            "sql" in recipe.start ? "SQL query" : `From ${tableName(recipe.start.table)}`
          }}</UiButton>
        </UiMenu>
      </li>
      <li v-for="(step, at) in recipe.steps" :key="at" class="row">
        <ChevronRight :size="13" class="muted" aria-hidden="true" />
        <UiMenu :entries="entriesOf(recipe, at)">
          <UiButton small class="step" :title="`Step ${at + 1}: ${describeStep(step)}`">{{
            describeStep(step)
          }}</UiButton>
        </UiMenu>
      </li>
      <li>
        <UiMenu :entries="adding"><UiButton small quiet :icon="Plus">Add a step</UiButton></UiMenu>
      </li>
    </ol>
    <span v-else class="grow" />
    <UiMenu :entries="more"
      ><UiButton small quiet :icon="Ellipsis" label="More for these steps"
    /></UiMenu>
  </div>
  <UiNotice v-if="changes" banner tone="warning">
    {{ changes }} since this table was made.
    <template #actions>
      <UiButton v-if="trashed" small @click="items.restore(trashed)"
        >Restore {{ trashed.name }}</UiButton
      >
      <UiButton
        v-else-if="sources.every(({ status }) => status !== 'deleted')"
        small
        :icon="RefreshCw"
        :disabled="isRefreshing"
        @click="refresh"
        >Refresh</UiButton
      >
    </template>
  </UiNotice>
</template>

<style scoped>
.recipe {
  flex: none;
  align-items: flex-start;
  padding: 6px 16px;
  border-bottom: 1px solid var(--border);
}
.steps {
  margin: 0;
  padding: 0;
  list-style: none;
}
.steps,
.steps > li {
  gap: 4px;
}
.step {
  max-width: 340px;
}
</style>
