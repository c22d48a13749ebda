<script setup lang="ts">
import { ChevronDown } from "@lucide/vue";
import { computed, nextTick, useTemplateRef, watch } from "vue";
import type { TableSummary } from "../../../../main/ipc/calls/data";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import OpenDates from "../columns/OpenDates.vue";
import StrayWords from "../columns/StrayWords.vue";
import ColumnHeading from "../grid/ColumnHeading.vue";
import { HEADER_ROW, type Position, selectionAt } from "../grid/selection";
import { useClipboardEvents } from "../grid/useClipboardEvents";
import VirtualGrid from "../grid/VirtualGrid.vue";
import CellEditor from "./CellEditor.vue";
import GridMenu from "./GridMenu.vue";
import NoRows from "./NoRows.vue";
import { useOpenTable } from "./openTable";

const props = defineProps<{ summary: TableSummary; showsLastColumn: boolean }>();

const {
  item,
  page,
  view,
  pageView,
  query,
  error,
  isPending,
  show,
  toggleSort,
  copy,
  edit,
  editArea,
  retry,
} = useOpenTable();
const grid = useTemplateRef("grid");
const editor = useTemplateRef("editor");
const menu = useTemplateRef("menu");
const isOutdated = computed(() => !isPending.value && pageView.value !== view.value);

useClipboardEvents(() => grid.value?.element, {
  copy: () => copy(grid.value!.area, grid.value!.anchor.row === HEADER_ROW),
  paste: (text) => editArea(grid.value!.area, { kind: "paste", text }),
});

// Other rows, or another order, start at the top.
watch(
  () => JSON.stringify([pageView.value?.query, pageView.value?.only?.key]),
  () => {
    const { row, column } = grid.value!.anchor;
    if (row !== HEADER_ROW) grid.value!.select(selectionAt({ row: 0, column }));
    else grid.value!.reveal(0, column);
  },
  { flush: "post" },
);

watch(
  () => props.showsLastColumn && page.value !== undefined,
  (isDue) => isDue && grid.value!.select(selectionAt({ row: 0, column: Infinity })),
  { flush: "post" },
);

// What was just added comes into view.
watch(
  () => props.summary,
  async (now, before) => {
    await nextTick();
    if (
      now.columns.length === before.columns.length + 1 &&
      now.columns.at(-1)!.name !== before.columns.at(-1)!.name
    ) {
      grid.value!.reveal(HEADER_ROW, before.columns.length);
    }
  },
);

function activate({ row }: Position): void {
  if (row === HEADER_ROW) menu.value!.open();
  else editor.value!.start();
}

async function onKey(event: KeyboardEvent): Promise<void> {
  if (event.target !== grid.value!.element || grid.value!.anchor.row === HEADER_ROW) return;
  const isTyped = [...event.key].length === 1 && event.ctrlKey === event.altKey && !event.metaKey;
  const clears = event.key === "Delete" || event.key === "Backspace";
  if (!isTyped && !clears && event.key !== "F2") return;
  event.preventDefault();
  if (clears) await editArea(grid.value!.area, { kind: "paste", text: "" });
  else editor.value!.start(isTyped ? event.key : undefined);
}
</script>

<template>
  <div class="view">
    <UiNotice v-if="error || isOutdated" banner :tone="error ? 'error' : 'info'">
      {{ error ?? "That was cancelled, so these are still the earlier rows." }}
      <template #actions>
        <UiButton small @click="retry">Try again</UiButton>
        <UiButton small @click="query = {}">Clear sort and filters</UiButton>
      </template>
    </UiNotice>
    <OpenDates banner :columns="summary.columns" @edit="edit" />
    <StrayWords banner :columns="summary.columns" @edit="edit" />
    <div class="view grow frame">
      <VirtualGrid
        ref="grid"
        class="grow"
        :label="`Rows of ${item().name}`"
        :columns="summary.columns"
        :row-count="summary.rowCount"
        :page="page"
        :sort="query.sort"
        :search="pageView?.query.search"
        @visible="show"
        @activate="activate"
        @keydown="onKey"
        @contextmenu.prevent="menu!.open($event)"
      >
        <template #header="{ column, sorted }">
          <ColumnHeading :column="column" :sorted="sorted" @click.exact="toggleSort(column.name)">
            <button
              type="button"
              class="more"
              tabindex="-1"
              :aria-label="`Menu of ${column.name}`"
              @click.stop="menu!.open()"
            >
              <ChevronDown :size="14" />
            </button>
          </ColumnHeading>
        </template>
      </VirtualGrid>
      <template v-if="grid">
        <CellEditor ref="editor" :grid="grid" :columns="summary.columns" />
        <GridMenu ref="menu" :grid="grid" :columns="summary.columns" @edit="editor!.start()" />
      </template>
      <NoRows v-if="page?.total === 0" class="none" />
    </div>
  </div>
</template>

<style scoped>
.frame {
  position: relative;
  overflow: clip;
}
.none {
  position: absolute;
  inset: 46px 0 0;
  height: auto;
  pointer-events: none;
}
.none :deep(button) {
  pointer-events: auto;
}
.more {
  display: grid;
  padding: 3px;
  border-radius: 4px;
  color: var(--text-muted);
}
.more:hover {
  background: var(--hover);
  color: var(--text);
}
</style>
