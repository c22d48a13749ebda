import type { Page, ShownColumn } from "../../../../core/data/explore/page";
import type { Area } from "../../../../core/data/explore/querySchema";
import { editableText } from "./formatCell";
import type { Position, Selection } from "./selection";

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
