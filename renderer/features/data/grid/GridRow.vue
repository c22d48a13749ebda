<script setup lang="ts">
import type { ShownColumn } from "../../../../core/data/explore/page";
import type { Cell } from "../../../../core/data/table";
import { holdsNumbers } from "../words";
import { editableText, formatCell } from "./formatCell";

export interface VisibleColumn {
  index: number;
  column: ShownColumn;
  width: number;
  /** Those of the page, which may not have arrived. */
  cells: Cell[] | undefined;
}

const props = defineProps<{
  index: number;
  /** The row's place in the page, and its number in the table. */
  at: number;
  number: number | undefined;
  columns: VisibleColumn[];
  /** The selected columns of this row, from `left` to just before `right`. */
  left: number;
  right: number;
  active: number;
  activeId: string;
  search: string;
}>();

function describe({ column, cells, index }: VisibleColumn): { text: string; classes: object } {
  const cell = cells?.[props.at];
  const isFound =
    props.search !== "" &&
    editableText(cell ?? null, column)
      .toLowerCase()
      .includes(props.search);
  return {
    text: cell === undefined ? "" : cell === null ? "missing" : formatCell(cell, column),
    classes: {
      numeric: holdsNumbers(column),
      missing: cell === null,
      muted: column.role === "ignore",
      found: isFound,
      active: index === props.active,
    },
  };
}
</script>

<template>
  <div class="grid-row" role="row" :aria-rowindex="index + 2">
    <div class="grid-gutter" role="rowheader" aria-colindex="1">
      {{ number?.toLocaleString("en-US") }}
    </div>
    <div
      v-for="cell in columns.map((each) => ({ ...each, ...describe(each) }))"
      :id="cell.index === active ? activeId : undefined"
      :key="cell.index"
      class="grid-cell"
      :class="cell.classes"
      role="gridcell"
      :aria-colindex="cell.index + 2"
      :aria-selected="cell.index >= left && cell.index < right"
      :style="{ width: `${cell.width}px` }"
    >
      {{ cell.text }}
    </div>
  </div>
</template>
