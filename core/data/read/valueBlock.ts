import { joinAccents } from "../values/words";
import {
  addWord,
  type Block,
  emptyRawColumn,
  putWord,
  type RawColumn,
  type Shortcut,
} from "./sheet";

/**
 * A cell of a format that knows numbers from text. Dates are ISO text. Null is an empty cell, and
 * undefined one that says that its value is missing.
 */
export type Value = number | string | null | undefined;

export interface ValueRow {
  line: number;
  cells: Value[];
}

const CELLS_PER_BLOCK = 100_000;

/** How many rows of that width make a block. */
export function rowsPerBlock(columnCount: number): number {
  return Math.max(64, Math.ceil(CELLS_PER_BLOCK / (columnCount + 1)));
}

export function valueBlock(rows: readonly ValueRow[]): Block {
  return {
    lines: rows.map((row) => row.line),
    column: (index, shortcut) =>
      rawColumnOf(rows.length, (row) => rows[row].cells[index], shortcut),
  };
}

export function rawColumnOf(
  rowCount: number,
  cellAt: (row: number) => Value,
  shortcut: Shortcut,
): RawColumn {
  const raw = emptyRawColumn(rowCount, shortcut);
  const readsNumbers = shortcut.reads === "." || shortcut.reads === ",";
  const known = new Map<Value, number>();
  raw.values.fill(NaN);
  for (let row = 0; row < rowCount; row++) {
    const cell = cellAt(row);
    if (cell === null || cell === undefined) continue;
    if (readsNumbers && typeof cell === "number" && !shortcut.except.includes(cell)) {
      raw.values[row] = cell;
      raw.converted++;
      continue;
    }
    let code = known.get(cell);
    if (code === undefined) known.set(cell, (code = addWord(raw, joinAccents(String(cell)), row)));
    if (typeof cell === "number") (raw.numerals ??= new Set()).add(code);
    putWord(raw, rowCount, row, code);
  }
  return raw;
}
