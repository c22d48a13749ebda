import { clamp } from "../../../../core/base/numbers";
import type { Page, ShownColumn } from "../../../../core/data/explore/page";
import type { Area } from "../../../../core/data/explore/querySchema";
import { editableText } from "./formatCell";

/** Among the cells that show. */
export interface Position {
  row: number;
  column: number;
}

export const HEADER_ROW = -1;

/** The cells from `anchor`, which typing goes to, to `head`, which Shift and the arrows move. */
export interface Selection {
  anchor: Position;
  head: Position;
}

interface Extent {
  rows: number;
  columns: number;
  pageRows: number;
}

type Keys = Pick<KeyboardEvent, "key" | "shiftKey" | "ctrlKey" | "metaKey">;

export const selectionAt = (position: Position): Selection => ({
  anchor: position,
  head: position,
});

/** A selection in the header stands for its columns' every row. */
export function areaOf({ anchor, head }: Selection, rows: number): Area {
  const inHeader = anchor.row === HEADER_ROW;
  return {
    top: inHeader ? 0 : Math.max(0, Math.min(anchor.row, head.row)),
    bottom: inHeader ? rows : Math.max(anchor.row, head.row) + 1,
    left: Math.min(anchor.column, head.column),
    right: Math.max(anchor.column, head.column) + 1,
  };
}

export function within({ row, column }: Position, extent: Omit<Extent, "pageRows">): Position {
  return {
    row: clamp(row, HEADER_ROW, extent.rows - 1),
    column: clamp(column, 0, extent.columns - 1),
  };
}

/** Where a key moves the selection, as in a spreadsheet. Undefined for other keys. */
export function moveSelection(
  selection: Selection,
  keys: Keys,
  extent: Extent,
): Selection | undefined {
  const { row, column } = keys.shiftKey ? selection.head : selection.anchor;
  const far = keys.ctrlKey || keys.metaKey;
  const step = far ? Infinity : 1;
  const targets = new Map<string, [row: number, column: number]>([
    ["ArrowUp", [far ? 0 : row - 1, column]],
    ["ArrowDown", [row + step, column]],
    ["ArrowLeft", [row, column - step]],
    ["ArrowRight", [row, column + step]],
    ["PageUp", [Math.max(0, row - extent.pageRows), column]],
    ["PageDown", [row + extent.pageRows, column]],
    ["Home", [far ? 0 : row, 0]],
    ["End", [far ? Infinity : row, Infinity]],
  ]);
  const target = targets.get(keys.key);
  if (!target) return undefined;
  const head = within({ row: target[0], column: target[1] }, extent);
  return keys.shiftKey ? { anchor: selection.anchor, head } : selectionAt(head);
}

/** What a `VirtualGrid` lets its parent do. */
export interface GridHandle {
  anchor: Position;
  area: Area;
  element: HTMLElement | null;
  select(selection: Selection): void;
  boxOf(position: Position): { x: number; y: number; width: number; height: number };
}

/** A cell's row in the table and its whole text, if the page has it. */
export function cellInPage(
  page: Page | undefined,
  row: number,
  column: ShownColumn,
): { row: number; text: string } | undefined {
  const cell = page?.columns.find(({ name }) => name === column.name)?.cells[row - page.top];
  if (cell === undefined) return undefined;
  return { row: page!.rows[row - page!.top], text: editableText(cell, column) };
}
