<script setup lang="ts">
import type { Cell, ShownColumn } from "../../../../core/data";
import { editableText, formatCell, formatRowNumber } from "./formatCell";

export interface VisibleColumn {
  index: number;
  column: ShownColumn;
  /** Strings, which cost least to compare in every frame. */
  classes: string;
  style: string;
  /** Those of the page, which may not have arrived. */
  cells: Cell[] | undefined;
}

const DIGIT_EMS = 0.648;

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

function textOf({ column, cells }: VisibleColumn): string {
  const cell = cells?.[props.at];
  return cell === undefined ? "" : cell === null ? "missing" : formatCell(cell, column);
}

/** Room for the decimals that a number lacks, so that the marks line up. */
function styleOf(cell: VisibleColumn): string {
  const { column, cells, style } = cell;
  if (column.decimals <= 2 || typeof cells?.[props.at] !== "number") return style;
  const lacking = column.decimals - textOf(cell).replace(/^-?\d*[.,]?/, "").length;
  return lacking > 0 ? `${style}; padding-right: calc(10px + ${lacking * DIGIT_EMS}em)` : style;
}

function stateOf({ column, cells, index }: VisibleColumn): string {
  const cell = cells?.[props.at];
  const isFound =
    props.search !== "" &&
    editableText(cell ?? null, column)
      .toLowerCase()
      .includes(props.search);
  return `${cell === null ? "missing" : isFound ? "found" : ""} ${index === props.active ? "active" : ""}`;
}
</script>

<template>
  <div class="grid-row" role="row" :aria-rowindex="index + 2">
    <div class="grid-gutter" role="rowheader" aria-colindex="1">
      {{ number === undefined ? "" : formatRowNumber(number) }}
    </div>
    <div
      v-for="cell in columns"
      :id="cell.index === active ? activeId : undefined"
      :key="cell.index"
      :class="`${cell.classes} ${stateOf(cell)}`"
      role="gridcell"
      :aria-colindex="cell.index + 2"
      :aria-selected="cell.index >= left && cell.index < right"
      :style="styleOf(cell)"
    >
      {{ textOf(cell) }}
    </div>
  </div>
</template>
