<script setup lang="ts">
import { computed, ref, useId, useTemplateRef, watch } from "vue";
import { clamp } from "../../../../core/base";
import type { Area, Page, ShownColumn, Sort } from "../../../../core/data";
import { useSize } from "../../../ui/drawing";
import { matchesKeys } from "../../../ui/keys";
import { columnAt, edgesOf, ROW_HEIGHT, scrollHeightFor } from "./geometry";
import { holdsNumbers } from "../words";
import "./grid.css";
import GridRow, { type VisibleColumn } from "./GridRow.vue";
import {
  areaOf,
  HEADER_ROW,
  moveSelection,
  type Position,
  type Selection,
  selectionAt,
  within,
} from "./selection";
import { useColumnWidths } from "./useColumnWidths";
import { useViewport } from "./useViewport";

// Draws only the cells in view, out of `page`, and says which those are. It holds the selection.
const props = withDefaults(
  defineProps<{
    label: string;
    columns: ShownColumn[];
    page: Page | undefined;
    /** Of the whole table, which sets the width of the row numbers. */
    rowCount?: number;
    headerHeight?: number;
    search?: string;
    sort?: Sort;
  }>(),
  { rowCount: 0, headerHeight: 46, search: "", sort: undefined },
);
const emit = defineEmits<{ visible: [area: Area]; activate: [position: Position] }>();

const scroller = useTemplateRef("scroller");
const activeId = useId();
const size = useSize(scroller);
const gutter = computed(() =>
  Math.max(48, 20 + 7.5 * props.rowCount.toLocaleString("en-US").length),
);
// A taller header holds controls, which need their width.
const room = (): number => (props.headerHeight > 46 ? 0 : size.width - gutter.value);
const { widths, startResizing } = useColumnWidths(() => props.columns, room);
const rows = computed(() => props.page?.total ?? 0);
const layout = computed(() => ({
  rows: rows.value,
  edges: edgesOf(widths.value),
  header: props.headerHeight,
  gutter: gutter.value,
}));
const { view, visible, reveal } = useViewport(scroller, layout);
watch(visible, (area) => emit("visible", area), { immediate: true });

const extent = computed(() => ({ rows: rows.value, columns: props.columns.length }));
const chosen = ref(selectionAt({ row: 0, column: 0 }));
const selection = computed(() => ({
  anchor: within(chosen.value.anchor, extent.value),
  head: within(chosen.value.head, extent.value),
}));
const area = computed(() => areaOf(selection.value, rows.value));
const anchor = computed(() => selection.value.anchor);

const cellsByName = computed(
  () => new Map(props.page?.columns.map(({ name, cells }) => [name, cells])),
);
const left = computed(() => visible.value.left);
const right = computed(() => visible.value.right);
const visibleColumns = computed(() =>
  props.columns.slice(left.value, right.value).map((column, at): VisibleColumn => {
    const index = left.value + at;
    const classes = `grid-cell ${holdsNumbers(column) ? "numeric" : ""} ${column.role === "ignore" ? "muted" : ""}`;
    const style = `width: ${widths.value[index]}px`;
    return { index, column, classes, style, cells: cellsByName.value.get(column.name) };
  }),
);
const drawnCount = computed(() => visible.value.bottom - visible.value.top);
/**
 * While the rows in view are on their way, the nearest at hand show. After a jump, as in a drag of
 * the scroll bar, those that are drawn stay: others from the same page would be no nearer the truth.
 */
const drawnTop = computed<number>((before) => {
  const { top = 0, rows: fetched = [] } = props.page ?? {};
  const wanted = visible.value.top;
  if (fetched.length < drawnCount.value) return wanted;
  const nearestTo = (row: number): number =>
    clamp(row, top, top + fetched.length - drawnCount.value);
  const isFar = Math.abs(nearestTo(wanted) - wanted) > drawnCount.value;
  return nearestTo(isFar ? (before ?? wanted) : wanted);
});
/** Rows that stay in view keep their elements. After a jump, each element keeps its place instead. */
const keying = computed<{ top: number; offset: number }>((before) => {
  const top = drawnTop.value;
  const moved = top - (before?.top ?? 0);
  return { top, offset: (before?.offset ?? 0) + (Math.abs(moved) < drawnCount.value ? moved : 0) };
});
const visibleRows = computed(() =>
  Array.from({ length: drawnCount.value }, (_, offset) => {
    const index = drawnTop.value + offset;
    const at = index - (props.page?.top ?? 0);
    const isSelected = index >= area.value.top && index < area.value.bottom;
    return {
      index,
      at,
      number: props.page?.rows[at],
      left: isSelected ? area.value.left : 0,
      right: isSelected ? area.value.right : 0,
      active: index === anchor.value.row ? anchor.value.column : -1,
    };
  }),
);
const showsAnchor = computed(() => {
  const { row, column } = anchor.value;
  const isDrawn = row === HEADER_ROW || visibleRows.value.some(({ index }) => index === row);
  return isDrawn && column >= left.value && column < right.value;
});

function select(next: Selection): void {
  chosen.value = next;
  const { row, column } = selection.value.head;
  reveal(row, column);
}

/** Where a cell is drawn, from the grid's corner. */
function boxOf({ row, column }: Position): { x: number; y: number; width: number; height: number } {
  const { edges, gutter, header } = layout.value;
  const [y, height] =
    row === HEADER_ROW ? [0, header] : [header + row * ROW_HEIGHT - view.y, ROW_HEIGHT];
  return { x: gutter + edges[column] - view.x, y, width: widths.value[column], height };
}

/** The cell under the pointer. Over the row numbers, its column is −1. */
function positionOf({ clientX, clientY }: MouseEvent): Position {
  const corner = scroller.value!.getBoundingClientRect();
  const [x, y] = [
    clientX - corner.x - layout.value.gutter,
    clientY - corner.y - props.headerHeight,
  ];
  return {
    row: y < 0 ? HEADER_ROW : Math.floor((y + view.y) / ROW_HEIGHT),
    column: x < 0 ? -1 : columnAt(layout.value.edges, x + view.x),
  };
}

function onPointerDown(event: PointerEvent): void {
  const target = event.target as HTMLElement;
  if (!target.closest(".grid-cell, .grid-gutter, .grid-heading") || target.closest("select"))
    return;
  const { row, column } = positionOf(event);
  const { top, bottom, left, right } = area.value;
  const isInRows = row === HEADER_ROW || (row >= top && row < bottom);
  const isSelected = isInRows && (column < 0 || (column >= left && column < right));
  if (event.button !== 0 && isSelected) return; // a menu acts on the whole selection
  const head = { row, column: column < 0 ? Infinity : column };
  chosen.value = { anchor: event.shiftKey ? anchor.value : { row, column }, head };
  if (event.button !== 0 || row === HEADER_ROW) return;
  const element = scroller.value!;
  element.setPointerCapture(event.pointerId);
  element.onlostpointercapture = () => (element.onpointermove = null);
  element.onpointermove = (move) => {
    const to = positionOf(move);
    const next = {
      row: to.row === HEADER_ROW ? Math.max(0, visible.value.top - 1) : to.row,
      column: to.column,
    };
    if (column < 0) chosen.value = { anchor: anchor.value, head: { ...head, row: next.row } };
    else select({ anchor: anchor.value, head: next });
  };
}

function onDoubleClick(event: MouseEvent): void {
  const { row } = positionOf(event);
  const isOnRow = row !== HEADER_ROW && row === anchor.value.row;
  if (isOnRow && !(event.target instanceof HTMLInputElement)) emit("activate", anchor.value);
}

function onKey(event: KeyboardEvent): void {
  if (event.target !== scroller.value || event.altKey) return;
  const pageRows = Math.max(1, visible.value.bottom - visible.value.top - 2);
  const moved = moveSelection(selection.value, event, { ...extent.value, pageRows });
  if (moved) select(moved);
  else if (event.key === "Enter") emit("activate", anchor.value);
  else if (matchesKeys("Mod+A", event)) {
    chosen.value = {
      anchor: { row: HEADER_ROW, column: 0 },
      head: { row: HEADER_ROW, column: Infinity },
    };
  } else return;
  event.preventDefault();
}

const sortOf = (name: string): "ascending" | "descending" | undefined =>
  props.sort?.column === name ? (props.sort.descending ? "descending" : "ascending") : undefined;

defineExpose({ anchor, area, select, reveal, boxOf, element: scroller });
</script>

<template>
  <div
    ref="scroller"
    class="grid-scroller"
    role="grid"
    tabindex="0"
    aria-multiselectable="true"
    :aria-label="label"
    :aria-rowcount="rows + 1"
    :aria-colcount="columns.length + 1"
    :aria-activedescendant="showsAnchor ? activeId : undefined"
    @keydown="onKey"
    @pointerdown="onPointerDown"
    @dblclick="onDoubleClick"
  >
    <div
      :style="{
        width: `${layout.gutter + layout.edges.at(-1)!}px`,
        height: `${scrollHeightFor(headerHeight + rows * ROW_HEIGHT)}px`,
      }"
    >
      <div
        class="grid-window"
        :style="{
          width: `${view.width}px`,
          height: `${view.height}px`,
          '--row-height': `${ROW_HEIGHT}px`,
          '--gutter': `${layout.gutter}px`,
          '--shift': `${layout.edges[visible.left] - view.x}px`,
        }"
      >
        <div
          class="grid-row grid-header"
          role="row"
          aria-rowindex="1"
          :style="{ height: `${headerHeight}px` }"
        >
          <div class="grid-gutter" role="columnheader" aria-colindex="1">
            <span class="visually-hidden">Row</span>
          </div>
          <div
            v-for="{ index, column, style } in visibleColumns"
            :id="anchor.row === HEADER_ROW && anchor.column === index ? activeId : undefined"
            :key="index"
            class="grid-heading"
            :class="{ active: anchor.row === HEADER_ROW && anchor.column === index }"
            role="columnheader"
            :aria-colindex="index + 2"
            :aria-sort="sortOf(column.name)"
            :style="style"
            @focusin="reveal(HEADER_ROW, index)"
          >
            <slot name="header" :column="column" :index="index" :sorted="sortOf(column.name)" />
            <div class="grid-resizer" @pointerdown.stop="startResizing($event, index)" />
          </div>
        </div>
        <div role="rowgroup" :style="{ translate: `0 ${visible.top * ROW_HEIGHT - view.y}px` }">
          <GridRow
            v-for="(row, place) in visibleRows"
            :key="keying.offset + place"
            v-bind="row"
            :columns="visibleColumns"
            :active-id="activeId"
            :search="search.trim().toLowerCase()"
          />
        </div>
      </div>
    </div>
  </div>
</template>
