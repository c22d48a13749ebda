<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef } from "vue";
import type { ShownColumn } from "../../../../core/data/explore/page";
import { reportError, showToast } from "../../../ui/toasts";
import { cellInPage, type GridHandle } from "../grid/gridHandle";
import { type Position, selectionAt } from "../grid/selection";
import { useOpenTable } from "./openTable";

// The field that lies over a cell while it is edited.
const props = defineProps<{ grid: GridHandle; columns: ShownColumn[] }>();

const { page, edit } = useOpenTable();
const field = useTemplateRef("field");
const editing = ref<{ position: Position; row: number; column: string; before: string }>();
const text = ref("");
const box = computed(() => editing.value && props.grid.boxOf(editing.value.position));

/** `typed` replaces the cell's value. */
function start(typed?: string): void {
  const position = props.grid.anchor;
  const column = props.columns[position.column];
  props.grid.select(selectionAt(position));
  if (column.preparation?.derived) {
    return showToast(`${column.name} is computed from other columns. Edit those, and it follows.`);
  }
  const cell = cellInPage(page.value, position.row, column);
  if (!cell) return;
  editing.value = { position, row: cell.row, column: column.name, before: cell.text };
  text.value = typed ?? cell.text;
  void nextTick(() => {
    field.value?.focus();
    if (typed === undefined) field.value?.select();
  });
}

function finish(keep: boolean): void {
  const ended = editing.value;
  editing.value = undefined;
  if (!ended || !keep || text.value === ended.before) return;
  edit({ kind: "cells", rows: [ended.row], columns: [ended.column], texts: [[text.value]] }).catch(
    reportError,
  );
}

function onKey(event: KeyboardEvent): void {
  const back = event.shiftKey ? -1 : 1;
  const steps = new Map([
    ["Enter", [back, 0]],
    ["Tab", [0, back]],
    ["ArrowDown", [1, 0]],
    ["ArrowUp", [-1, 0]],
    ["Escape", [0, 0]],
  ]);
  const step = steps.get(event.key);
  if (!step || event.isComposing || !editing.value) return;
  event.preventDefault();
  const { row, column } = editing.value.position;
  finish(event.key !== "Escape");
  props.grid.element?.focus();
  props.grid.select(selectionAt({ row: Math.max(0, row + step[0]), column: column + step[1] }));
}

defineExpose({ start });
</script>

<template>
  <input
    v-if="editing && box"
    ref="field"
    v-model="text"
    class="editor"
    placeholder="missing"
    :aria-label="`${editing.column}, row ${editing.row}`"
    :style="{
      left: `${box.x}px`,
      top: `${box.y}px`,
      width: `${box.width}px`,
      height: `${box.height}px`,
    }"
    @keydown="onKey"
    @blur="finish(true)"
  />
</template>

<style scoped>
.editor {
  position: absolute;
  padding: 0 9px;
  border-radius: 0;
  box-shadow: var(--shadow);
}
</style>
