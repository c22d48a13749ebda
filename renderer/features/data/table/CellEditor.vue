<script setup lang="ts">
import { computed, nextTick, ref, useId, useTemplateRef } from "vue";
import type { ShownColumn } from "../../../../core/data";
import { useTyping } from "../../../project/autosave";
import { TYPING } from "../../../project/history";
import { useHistory } from "../../../shell/undo";
import { messageOf, reportError, showToast } from "../../../ui/toasts";
import { cellInPage, type GridHandle, type Position, selectionAt } from "../grid/selection";
import { useOpenTable } from "./openTable";

// The field that lies over a cell while it is edited.
const props = defineProps<{ grid: GridHandle; columns: ShownColumn[] }>();

interface Editing {
  position: Position;
  row: number;
  column: string;
  before: string;
  refused?: { text: string; reason: string };
}

const { page, edit } = useOpenTable();
const field = useTemplateRef("field");
const errorId = useId();
const editing = ref<Editing>();
const text = ref("");
const box = computed(() => editing.value && props.grid.boxOf(editing.value.position));

/** `typed` replaces the cell's value. */
function start(typed?: string): void {
  const position = props.grid.anchor;
  const column = props.columns[position.column];
  props.grid.select(selectionAt(position));
  if (column.preparation?.derived) {
    return showToast(
      `${column.name} is a formula. Edit its sources, or choose Edit Formula in its menu.`,
    );
  }
  const cell = cellInPage(page.value, position.row, column);
  if (!cell) return;
  open(
    { position, row: cell.row, column: column.name, before: cell.text },
    typed ?? cell.text,
    typed === undefined,
  );
}

function open(cell: Editing, value: string, selectsAll: boolean): void {
  editing.value = cell;
  text.value = value;
  void nextTick(() => {
    field.value?.focus();
    if (selectsAll) field.value?.select();
  });
}

/** Gives the reason if the value is refused and comes back to be corrected. */
async function finish(keep: boolean): Promise<string | undefined> {
  const ended = editing.value;
  const typed = text.value;
  editing.value = undefined;
  if (!ended || !keep || typed === ended.before) return undefined;
  try {
    await edit({ kind: "cells", rows: [ended.row], columns: [ended.column], texts: [[typed]] });
    return undefined;
  } catch (error) {
    // The value comes back to be corrected, unless the user has gone on to something else.
    const reason = document.activeElement === props.grid.element ? messageOf(error) : undefined;
    if (reason === undefined) return void reportError(error);
    props.grid.select(selectionAt(ended.position));
    open({ ...ended, refused: { text: typed, reason } }, typed, true);
    return reason;
  }
}

function leave(keep: boolean): Promise<string | undefined> {
  const finished = finish(keep);
  props.grid.element?.focus();
  return finished;
}

/** A value that was refused once is given up the second time. */
const isWorthTrying = (): boolean => text.value !== editing.value?.refused?.text;
useTyping(() => editing.value && leave(isWorthTrying()));
useHistory(
  {
    next: (way) =>
      way === "undo" ? { title: TYPING, at: Infinity, run: () => leave(false) } : undefined,
  },
  () => editing.value !== undefined,
);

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
  void leave(event.key !== "Escape");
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
    data-own-undo
    placeholder="missing"
    :aria-label="`${editing.column}, row ${editing.row}`"
    :style="{
      left: `${box.x}px`,
      top: `${box.y}px`,
      width: `${box.width}px`,
      height: `${box.height}px`,
    }"
    @keydown="onKey"
    @blur="finish(isWorthTrying())"
    :aria-invalid="Boolean(editing.refused)"
    :aria-describedby="editing.refused && errorId"
  />
  <p v-if="editing?.refused && box" :id="errorId" class="popup refusal" role="alert">
    {{ editing.refused.reason }}
  </p>
</template>

<style scoped>
.editor {
  position: absolute;
  padding: 0 9px;
  border-radius: 0;
  box-shadow: var(--shadow);
  anchor-name: --cell-editor;
}
.editor[aria-invalid="true"] {
  outline-color: var(--bad);
}
.refusal {
  position: fixed;
  position-anchor: --cell-editor;
  position-area: bottom span-right;
  position-try-fallbacks:
    flip-block,
    flip-inline,
    flip-block flip-inline;
  width: 280px;
  margin: 4px 0;
  padding: 8px 12px;
  color: var(--bad);
}
</style>
