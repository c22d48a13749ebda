import { backquote, quoteName } from "../syntax/names";
import type { Line } from "../syntax/tree";
import { fitsCell } from "../tables/cells";
import { type DecisionTable, outputHeading, type TableRow } from "../tables/table";
import { printString } from "./expressions";
import { Page } from "./page";

/** A longer cell pushes its own row out of line, and does not pad all the others. */
const WIDEST_COLUMN = 60;
const DISABLED = "disabled ";

/**
 * A table as aligned text, from `table` to its closing brace, for a line that starts at `margin`.
 * A cell that could not stand between bars, such as one with a line break, is put in quotes.
 */
export function printTable(table: DecisionTable, margin = "  "): string {
  const { name, parameters = "", policy, inputs, outputs, rows, closing } = table;
  const hasLabels = rows.some(({ label }) => label) || inputs[0] === "";
  const header: TableRow = { ...table.header, cells: [...inputs, ...outputs.map(outputHeading)] };
  const lines = [header, ...rows].map((row) => ({
    ...row,
    cells: hasLabels ? [printLabel(row.label ?? ""), ...row.cells] : row.cells,
  }));
  const page = new Page();
  writeTable(page, `${quoteName(name)}${parameters} ${policy}`, lines, closing);
  return page
    .toString()
    .trimEnd()
    .replace(/\n(?=.)/g, `\n${margin}`);
}

function printLabel(label: string): string {
  const line = label.replace(/\s*[\n\r]\s*/g, " ").trim();
  return fitsCell(line) && !line.startsWith("`") ? line : backquote(line);
}

export function writeTable(
  page: Page,
  head: string,
  rows: readonly Omit<TableRow, "label">[],
  closing?: readonly string[],
): void {
  const widths: number[] = [];
  const lines = rows.map((row): Line & TableRow => {
    const cells = row.cells.map((text) => (fitsCell(text) ? text.trim() : printString(text)));
    cells.forEach(({ length }, at) => {
      widths[at] = Math.max(widths[at] ?? 0, length > WIDEST_COLUMN ? 0 : length);
    });
    return { ...row, cells, from: 0, to: 0 };
  });
  const lead = rows.some(({ disabled }) => disabled) ? " ".repeat(DISABLED.length) : "";
  page.write(`table ${head} `);
  page.braces(lines, closing, ({ disabled, cells, note }) => {
    const padded = cells.map((text, at) => ` ${text.padEnd(widths[at])} |`);
    page.write(`${disabled ? DISABLED : lead}|${padded.join("")}`);
    if (note?.trim()) page.write(` // ${printNote(note)}`);
  });
}

function printNote(note: string): string {
  return note
    .trim()
    .replace(/\\(?=[\\n\n\r])/g, "\\\\")
    .replace(/\r\n?|\n/g, "\\n");
}
