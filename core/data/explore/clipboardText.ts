// Cells as spreadsheets put them on the clipboard: tabs between values, and quotes where needed.
import { ReckonError } from "../../base/errors";
import { countOf } from "../../base/words";
import { cellAt } from "../columns";
import type { Column, Table } from "../table";
import type { Area } from "./querySchema";

const MOST_COPIED_CELLS = 2_000_000;
/** A spreadsheet would run such text. An apostrophe before it keeps it text. */
const FORMULA = /^'*\s*[=+\-@]/;
const FIELD = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/y;

export function copyCells(table: Table, order: Int32Array, area: Area, withNames: boolean): string {
  const columns = table.columns.slice(area.left, area.right);
  const rows = order.subarray(area.top, area.bottom);
  if (rows.length * columns.length > MOST_COPIED_CELLS) {
    throw new ReckonError(`At most ${countOf(MOST_COPIED_CELLS, "cell")} can be copied.`, {
      hint: "Select fewer, or export the table.",
    });
  }
  const lines = Array.from(rows, (row) => columns.map((column) => fieldAt(column, row)));
  if (withNames) lines.unshift(columns.map(({ name }) => quote(name)));
  return lines.map((fields) => `${fields.join("\t")}\n`).join("");
}

/** Rows of equal length, and at least one cell. */
export function parseCells(text: string): string[][] {
  const body = text.replace(/(\r\n|\r|\n)$/, "");
  const rows: string[][] = [[]];
  let width = 0;
  FIELD.lastIndex = 0;
  for (let end = "\t"; end !== "";) {
    const match = FIELD.exec(body)!;
    const field = match[1]?.replaceAll('""', '"') ?? match[2];
    const isGuarded = field.startsWith("'") && FORMULA.test(field);
    width = Math.max(width, rows.at(-1)!.push(isGuarded ? field.slice(1) : field));
    end = match[3];
    if (end !== "\t" && end !== "") rows.push([]);
  }
  return rows.map((row) => Array.from({ length: width }, (_, at) => row[at] ?? ""));
}

function fieldAt(column: Column, row: number): string {
  const text = String(cellAt(column, row) ?? "");
  if (column.type === "date") return text.replace("T", " ");
  return column.type === "text" ? quote(text) : text;
}

function quote(text: string): string {
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return /["\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
