// Cells as spreadsheets put them on the clipboard: tabs between values, and quotes where needed.
import { countOf, ReckonError } from "../../base";
import { cellAt } from "../columns";
import { fieldText } from "../formats/delimited/cellText";
import { Tokenizer } from "../formats/delimited/tokenizer";
import type { Column, Table } from "../table";
import type { Area } from "./querySchema";

const MOST_COPIED_CELLS = 2_000_000;
/** A comma needs no quotes between tabs, and they would show where the text is pasted as it is. */
const NEEDS_QUOTES = /["\t\r\n]|^\s|\s$/;

export function copyCells(table: Table, order: Int32Array, area: Area, withNames: boolean): string {
  const columns = table.columns.slice(area.left, area.right);
  const rows = order.subarray(area.top, area.bottom);
  if (rows.length * columns.length > MOST_COPIED_CELLS) {
    throw new ReckonError(`At most ${countOf(MOST_COPIED_CELLS, "cell")} can be copied.`, {
      hint: "Select fewer, or export the table.",
    });
  }
  const hasCommas = table.columns.some(({ preparation }) => preparation?.decimal === ",");
  const lines = Array.from(rows, (row) => columns.map((column) => fieldAt(column, row, hasCommas)));
  if (withNames) lines.unshift(columns.map(({ name }) => fieldText(name, NEEDS_QUOTES)));
  return lines.map((fields) => `${fields.join("\t")}\n`).join("");
}

/** Rows of equal length, and at least one cell. */
export function parseCells(text: string): string[][] {
  const tokens = new Tokenizer("\t", undefined, true);
  tokens.append(new TextEncoder().encode(text || "\n"));
  tokens.split(true);
  const rows = Array.from({ length: tokens.count }, (_, record) => tokens.cells(record));
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  return rows.map((row) => Array.from({ length: width }, (_, at) => row[at] ?? ""));
}

function fieldAt(column: Column, row: number, hasCommas: boolean): string {
  const text = String(cellAt(column, row) ?? "");
  if (column.type === "date") return text.replace("T", " ");
  if (column.type === "text") return fieldText(text, NEEDS_QUOTES);
  // Pasted into a column with decimal commas, 1.375 would be 1375.
  return hasCommas && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
}
