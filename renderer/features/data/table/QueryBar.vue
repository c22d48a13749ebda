<script setup lang="ts">
import { ListFilter, RefreshCw, Search, X } from "@lucide/vue";
import { computed, ref, useTemplateRef, watch } from "vue";
import { countOf } from "../../../../core/base";
import type { Filter } from "../../../../core/data";
import type { TableSummary } from "../../../../main/ipc/calls/data";
import { useCommands } from "../../../shell/commands";
import { openDialog } from "../../../ui/dialogs";
import UiButton from "../../../ui/UiButton.vue";
import FilterDialog from "./FilterDialog.vue";
import { useOpenTable } from "./openTable";

const props = defineProps<{ summary: TableSummary; rowsLabel?: string }>();

const TYPING_PAUSE_MS = 150;

const table = useOpenTable();
const { query, view, page } = table;
const field = useTemplateRef("field");
const typed = ref("");
const filters = computed(() => view.value?.query.filters ?? []);

watch(typed, (search, _, onCleanup) => {
  const timer = setTimeout(() => (query.value.search = search || undefined), TYPING_PAUSE_MS);
  onCleanup(() => clearTimeout(timer));
});
watch(query, ({ search = "" }) => (typed.value = search));

const size = computed(() => {
  const { rowCount, columns } = props.summary;
  const total = page.value?.total ?? rowCount;
  const isAll = total === rowCount || table.pageView.value?.version !== props.summary.version;
  const part = isAll ? "" : `${total.toLocaleString("en-US")} of `;
  return `${part}${countOf(rowCount, "row")}, ${countOf(columns.length, "column")}`;
});

const describe = ({ column, test, value }: Filter): string =>
  test === "missing" || test === "present" ? `${column} is ${test}` : `${column} ${test} ${value}`;
const editFilter = (filter?: Filter): Promise<void> => openDialog(FilterDialog, { table, filter });

useCommands([
  {
    id: "data.search",
    title: "Search Rows",
    menu: "Edit",
    keys: "Mod+F",
    run: () => field.value?.select(),
  },
  { id: "data.filter", title: "Filter Rows…", keys: "Mod+Shift+F", run: () => editFilter() },
]);
</script>

<template>
  <div class="toolbar">
    <div class="row search">
      <Search :size="14" class="muted" aria-hidden="true" />
      <input
        ref="field"
        v-model="typed"
        type="search"
        placeholder="Search"
        aria-label="Search the rows"
      />
    </div>
    <UiButton quiet :icon="ListFilter" @click="editFilter()">Filter</UiButton>
    <span v-if="rowsLabel" class="row chip">
      <span class="truncate">{{ rowsLabel }}</span>
      <UiButton quiet small :icon="X" label="Show all rows" @click="table.showAllRows" />
    </span>
    <span v-for="(filter, index) in filters" :key="index" class="row chip">
      <button type="button" class="truncate" @click="editFilter(filter)">
        {{ describe(filter) }}
      </button>
      <UiButton
        quiet
        small
        :icon="X"
        :label="`Remove the filter ${describe(filter)}`"
        @click="query.filters = filters.toSpliced(index, 1)"
      />
    </span>
    <UiButton
      v-if="view?.held"
      quiet
      :icon="RefreshCw"
      title="Rows keep their places while you edit them"
      @click="table.releaseRows"
      >{{ view.query.sort ? "Sort again" : "Filter again" }}</UiButton
    >
    <p class="hint number size" role="status">{{ size }}</p>
  </div>
</template>

<style scoped>
.search {
  position: relative;
}
.search svg {
  position: absolute;
  left: 8px;
}
.search input {
  width: 200px;
  padding-left: 28px;
}
.chip {
  gap: 2px;
  max-width: 320px;
  padding-left: 9px;
  border-radius: var(--radius);
  background: var(--accent-soft);
  color: var(--accent-text);
  font-size: var(--text-small);
}
.size {
  margin-left: auto;
}
</style>
