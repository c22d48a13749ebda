<script setup lang="ts">
import { useTemplateRef } from "vue";
import { useSession } from "../../../ipc/work";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import ColumnHeading from "./ColumnHeading.vue";
import { HEADER_ROW, type Position } from "./selection";
import { useClipboardEvents } from "./useClipboardEvents";
import { useTableView } from "./useTableView";
import VirtualGrid from "./VirtualGrid.vue";

// Shows a version of a table, or just `rows` of it, to read, sort and copy. It fills its box.
const props = defineProps<{ version: number; rows?: ArrayLike<number>; label: string }>();
const emit = defineEmits<{ activate: [row: number] }>();

const grid = useTemplateRef("grid");
const { summary, page, query, error, show, toggleSort, copy, retry } = useTableView(
  useSession(),
  () => props.version,
  () => props.rows,
);
useClipboardEvents(() => grid.value?.element, {
  copy: () => copy(grid.value!.area, grid.value!.anchor.row === HEADER_ROW),
});

function activate({ row, column }: Position): void {
  if (row === HEADER_ROW) return toggleSort(summary.value!.columns[column].name);
  const number = page.value?.rows[row - page.value.top];
  if (number !== undefined) emit("activate", number);
}
</script>

<template>
  <div class="view">
    <UiNotice v-if="error" tone="error">
      {{ error }}
      <template #actions><UiButton small @click="retry">Try again</UiButton></template>
    </UiNotice>
    <VirtualGrid
      v-if="summary"
      ref="grid"
      class="grow"
      :label="label"
      :columns="summary.columns"
      :row-count="summary.rowCount"
      :page="page"
      :sort="query.sort"
      @visible="show"
      @activate="activate"
    >
      <template #header="{ column, sorted }">
        <ColumnHeading :column="column" :sorted="sorted" @click="toggleSort(column.name)" />
      </template>
    </VirtualGrid>
    <ProgressBar v-else-if="!error" label="Opening the table" />
  </div>
</template>
