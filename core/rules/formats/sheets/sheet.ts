/** Sheets of cells, and the texts that hold them: CSV, and a workbook's content as JSON. */
import { tryParseJson } from "../../../base";
import type { Origin } from "../translation";

/** A number is one that the spreadsheet holds as a number. */
export type SheetCell = string | number | null;

export interface Sheet {
  name: string;
  /** Lines count from 1. One that is left out is blank. */
  rows: { line: number; cells: SheetCell[] }[];
  /** Of a CSV file. */
  delimiter?: string;
}

/** The sheet that holds all of a ruleset but its tables, a line in each row. */
export const REST_SHEET = "Ruleset";

const START = '{"sheets":';
const HEAD_CHARACTERS = 20_000;

/** What stands for a workbook wherever a ruleset's source is wanted. */
export const sourceOfSheets = (sheets: Sheet[]): string => JSON.stringify({ sheets });

/** Undefined for a text that is not the source of sheets. */
export function sheetsOfSource(source: string): Sheet[] | undefined {
  if (!source.startsWith(START)) return undefined;
  const { sheets } = (tryParseJson(source) ?? {}) as { sheets?: unknown };
  const isSheet = (sheet?: Partial<Sheet>): boolean =>
    typeof sheet?.name === "string" &&
    Array.isArray(sheet.rows) &&
    sheet.rows.every((row?: { cells?: unknown }) => Array.isArray(row?.cells));
  return Array.isArray(sheets) && sheets.every(isSheet) ? (sheets as Sheet[]) : undefined;
}

/** Undefined unless a line near the start has a cell with an arrow, whose delimiter is then the file's. */
export function sheetOfCsv(text: string, name: string): Sheet | undefined {
  const head = text.slice(0, HEAD_CHARACTERS);
  const found = /(^|[,;\t]) *"?['\s]*(?:->|→)/m.exec(head);
  if (!found || /^\s*ruleset\s.*\{/m.test(head.slice(0, found.index))) return undefined;
  const delimiter = found[1] || (/[;\t]/.exec(head)?.[0] ?? ",");
  const field = new RegExp(
    `(?: *"([^"]*(?:""[^"]*)*)" *|([^${delimiter}\\r\\n]*))(${delimiter}|\\r\\n?|\\n|$)`,
    "y",
  );
  const rows: Sheet["rows"] = [];
  let cells: string[] = [];
  field.lastIndex = Number(text.startsWith("\ufeff"));
  for (let isLast = false; !isLast;) {
    const [, quoted, bare, end] = field.exec(text)!;
    cells.push((quoted?.replaceAll('""', '"') ?? bare).replace(/^'(?=[-=+@])/, ""));
    if (end === delimiter) continue;
    rows.push({ line: rows.length + 1, cells });
    cells = [];
    isLast = end === "";
  }
  return { name, rows, delimiter };
}

/** A cell that a spreadsheet would take for a formula gets an apostrophe. */
export function csvOfSheet({ rows }: Sheet): string {
  const spelt = (cell: SheetCell): string => {
    const text = String(cell ?? "").replace(/^(?=[=@]|[-+](?!$|>|[\d.]+%?$))/, "'");
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map(({ cells }) => `${cells.map(spelt).join(",")}\n`).join("");
}

/** `Pricing!C7`. The column counts from 0. */
export function originOf({ name, delimiter }: Sheet, line: number, column: number): Origin {
  const letters = (at: number): string =>
    (at < 26 ? "" : letters(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));
  const spelt = /^[\p{L}\p{N}_]+$/u.test(name) ? name : `'${name.replaceAll("'", "''")}'`;
  const cell = `${delimiter ? "" : `${spelt}!`}${letters(column)}${line}`;
  return { line, column: column + 1, cell };
}
