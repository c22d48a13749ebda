<script setup lang="ts">
import { DatabaseZap, Play, Square } from "@lucide/vue";
import { computed, ref, shallowRef, watch } from "vue";
import * as z from "zod/mini";
import { ReckonError, toNotice } from "../../../../core/base";
import { identifier, type Recipe, sqlNames } from "../../../../core/data";
import type { SavedSteps, StepsPreview } from "../../../../main/ipc/calls/steps";
import type { Item } from "../../../../main/store/types";
import { Cancelled } from "../../../ipc/gateway";
import { useSession } from "../../../ipc/work";
import { flushEdits, useStoredState } from "../../../project/autosave";
import { useItems } from "../../../project/items";
import { useCommands } from "../../../shell/commands";
import UndoButtons from "../../../shell/UndoButtons.vue";
import { openDialog } from "../../../ui/dialogs";
import EmptyState from "../../../ui/EmptyState.vue";
import { formatKeys } from "../../../ui/keys";
import NameDialog from "../../../ui/NameDialog.vue";
import NoticeList from "../../../ui/NoticeList.vue";
import SplitView from "../../../ui/SplitView.vue";
import ToolbarProgress from "../../../ui/ToolbarProgress.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import { readTableInfo } from "../../data/tableInfo";
import { handedQuery, mayRemake, showSaved } from "../actions";
import ResultGrid from "../ResultGrid.vue";
import { tableName } from "../words";
import SqlEditor from "./SqlEditor.vue";

// The project's own query or, with `item`, the one that makes that table. Nothing runs unasked:
// the text may be a stranger's.
const props = defineProps<{ item?: Item }>();

const RUN_KEYS = "Mod+Enter";

const items = useItems();
const session = useSession();
const { value: stored } = useLatest(
  () => props.item && [props.item.version, ...items.ofKind("table").map(({ version }) => version)],
  ([version]) => session.call("steps.read", { version }),
);
const start = computed(() =>
  stored.value && "sql" in stored.value.start ? stored.value.start : undefined,
);

/** For a table, null while the text is that of its recipe. */
const { state: draft, loaded } = useStoredState(
  props.item?.id ?? null,
  "query",
  (text) => z.string().safeParse(text).data ?? null,
);
const isLoaded = ref(false);
void loaded.then(() => (isLoaded.value = true));
const isReady = computed(() => isLoaded.value && (!props.item || stored.value !== undefined));
const sql = computed({
  get: () => draft.value ?? start.value?.sql ?? "",
  set: (text) => (draft.value = text === start.value?.sql ? null : text),
});
// After the editor is there, so that Undo brings back what it held.
watch(
  [handedQuery, isReady],
  ([handed]) => {
    if (props.item || handed === undefined || !isReady.value) return;
    [sql.value, handedQuery.value] = [handed, undefined];
  },
  { flush: "post" },
);

const { value: tables } = useLatest(
  () => items.ofKind("table"),
  async (all) => {
    const names = sqlNames(all.map(({ name }) => name));
    const infos = await Promise.all(
      all.map(({ version }) => readTableInfo(version).catch(() => undefined)),
    );
    return names.map((name, at) => ({ name, columns: infos[at]?.columns ?? [] }));
  },
);
const example = computed(
  () => `SELECT * FROM ${identifier(items.ofKind("table").at(0)?.name ?? "my_table")} LIMIT 10`,
);
const formerNames = computed(() =>
  (start.value?.names ?? []).flatMap(({ name, table, columns = [] }) => [
    ...(name.toLowerCase() === tableName(table).toLowerCase()
      ? []
      : [`${name} is the table ${tableName(table)}`]),
    ...columns.map(([inSql, now]) => `${inSql} is the column ${now}`),
  ]),
);

const result = shallowRef<StepsPreview>();
const error = shallowRef<ReckonError>();
const isRunning = ref(false);
const wasCancelled = ref(false);

async function busyWith<Value>(work: () => Promise<Value>): Promise<Value | undefined> {
  [isRunning.value, wasCancelled.value, error.value] = [true, false, undefined];
  try {
    return await work();
  } catch (thrown) {
    result.value = undefined;
    if (thrown instanceof Cancelled) wasCancelled.value = true;
    else error.value = ReckonError.from(toNotice(thrown));
  } finally {
    isRunning.value = false;
  }
}

/** Gives the query with the tables that it names. */
function run(): Promise<Recipe | undefined> {
  return busyWith(async () => {
    await flushEdits();
    const recipe = { start: { sql: sql.value, names: start.value?.names ?? [] }, steps: [] };
    result.value = await session.call("steps.preview", { recipe, binds: true });
    return result.value.recipe;
  });
}

async function saveAsTable(): Promise<void> {
  const recipe = await run();
  const asking = {
    title: "Save the result as a table",
    action: "Save",
    name: "Query result",
    apply: () => {},
  };
  const name = recipe && (await openDialog<string>(NameDialog, asking));
  if (name) await showSaved(await busyWith(() => session.call("steps.create", { recipe, name })));
}

async function update(table: Item): Promise<void> {
  const bound = await run();
  if (!bound || !(await mayRemake(table))) return;
  const recipe = { ...bound, steps: stored.value?.steps ?? [] };
  const saved: SavedSteps | undefined = await busyWith(() =>
    session.call("steps.change", { recipe, version: table.version, note: "Change the query" }),
  );
  await showSaved(saved);
}
watch(start, (now) => draft.value === now?.sql && (draft.value = null));

const mayRun = (): boolean => !isRunning.value && sql.value.trim() !== "";
useCommands([
  { id: "steps.run", title: "Run Query", menu: "Run", keys: RUN_KEYS, enabled: mayRun, run },
]);
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <UiButton v-if="isRunning" :icon="Square" @click="session.end">Cancel</UiButton>
      <UiButton
        v-else
        primary
        :icon="Play"
        :disabled="!mayRun()"
        :title="formatKeys(RUN_KEYS)"
        @click="run"
        >Run</UiButton
      >
      <span class="grow" />
      <UndoButtons />
      <UiButton :disabled="!mayRun()" @click="saveAsTable">Save as a table…</UiButton>
      <UiButton v-if="item" :disabled="!mayRun()" @click="update(item)"
        >Update {{ item.name }}</UiButton
      >
      <ToolbarProgress v-if="isRunning" label="Running the query" />
    </div>
    <UiNotice v-if="formerNames.length > 0" banner
      >In this query, {{ formerNames.join(", and ") }}.</UiNotice
    >
    <SplitView vertical :second="62" class="grow">
      <template #first>
        <SqlEditor v-if="isReady" v-model="sql" :tables="tables ?? []" :example :error />
      </template>
      <template #second>
        <div class="view stack tight padded outcome">
          <NoticeList v-if="error" :notices="[toNotice(error)]" tone="error" />
          <template v-else-if="result">
            <NoticeList :notices="result.notices" />
            <ResultGrid :preview="result" label="Result" />
          </template>
          <EmptyState
            v-else-if="!isRunning"
            :icon="DatabaseZap"
            :title="wasCancelled ? 'The query was cancelled' : 'No result yet'"
          >
            Write a SELECT over the project's tables, in DuckDB's SQL, and press
            {{ formatKeys(RUN_KEYS) }}.
          </EmptyState>
        </div>
      </template>
    </SplitView>
  </div>
</template>

<style scoped>
.outcome {
  overflow: auto;
}
</style>
