import { ReckonError } from "../../../base/errors";
import { suggestName } from "../../../base/suggest";
import { countOf } from "../../../base/words";
import { LIMITS, pastLimit } from "../../read/limits";
import { listLines, MOST_LINES_SHOWN } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { Problem } from "../../read/result";
import type { ScanSettings } from "../../read/scan";
import { distinctNames, type Sheet } from "../../read/sheet";
import { type ByteSource, readStart } from "../../read/source";
import type { Value, ValueRow } from "../../read/valueBlock";
import { formatDate } from "../../values/dates";
import { quoted } from "../../values/words";
import { gridSheet } from "../grid/gridSheet";
import { SAMPLE_ROWS } from "../grid/header";
import { Archive, damagedWorkbook } from "./archive";
import { dateOfSerial, timeOfSerial } from "./serialDates";
import { readWorkbook, RichText, type Style, type Workbook } from "./workbook";

const PLAIN: Style = { shows: "number", padding: 0, isLiteral: false };
/** Looking further would slow the opening of a workbook with many sheets. */
const MOST_SHEETS_TRIED = 20;

interface Cells {
  rows: ValueRow[];
  /** Columns with a value that was typed as text on purpose, and those with a real number. */
  literal: Set<number>;
  numeric: Set<number>;
  /** The lines of formulas that were saved without a result. */
  uncalculated: number[];
}

export async function openXlsx(
  source: ByteSource,
  options: ReadOptions,
  settings: ScanSettings,
): Promise<Sheet> {
  const bytes = await readStart(source, LIMITS.workbookBytes + 1);
  if (bytes.length > LIMITS.workbookBytes)
    throw pastLimit("workbookBytes", "for a workbook", "Export the sheet as CSV.");
  const archive = new Archive(bytes);
  const workbook = readWorkbook(archive);
  const names = workbook.sheets.map(({ name }) => name);
  const chosen =
    options.sheet === undefined
      ? firstTable(archive, workbook)
      : findSheet(workbook, options.sheet);
  const enoughRows = (settings.enoughRows ?? Infinity) + SAMPLE_ROWS + (options.firstLine ?? 0);
  const { rows, literal, numeric, uncalculated } = readCells(archive, workbook, chosen.path, {
    ...settings,
    enoughRows,
  });
  if (rows.length === 0) {
    throw new ReckonError(`The sheet ${quoted(chosen.name)} is empty.`, {
      hint: suggestName("", names),
    });
  }
  const problems = [
    ...(options.sheet === undefined ? sheetProblem(workbook, chosen.name) : []),
    ...formulaProblem(uncalculated),
  ];
  const sheet = gridSheet(
    source.name,
    rows,
    options,
    { format: "xlsx", sheet: chosen.name, sheets: names },
    problems,
  );
  // A name that was wrapped to fit its cell could not be typed in a flag or a rule.
  const unwrapped = sheet.fields.map(({ name }) =>
    name
      .split(/[\r\n]+/)
      .map((part) => part.trim())
      .join(" "),
  );
  distinctNames(unwrapped).forEach((name, at) => (sheet.fields[at].name = name));
  for (const at of literal) {
    if (!numeric.has(at) && sheet.fields[at])
      Object.assign(sheet.fields[at], { type: "text", isLiteral: true });
  }
  return sheet;
}

function findSheet({ sheets }: Workbook, wanted: string): Workbook["sheets"][number] {
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const hint = suggestName(
    wanted,
    sheets.map(({ name }) => name),
  );
  throw new ReckonError(`There is no sheet ${quoted(wanted)}.`, { hint });
}

/** The first visible sheet that holds more than a few lone notes. */
function firstTable(archive: Archive, workbook: Workbook): Workbook["sheets"][number] {
  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden).slice(0, MOST_SHEETS_TRIED);
  let fallback: Workbook["sheets"][number] | undefined;
  for (const sheet of visible.length > 1 ? visible : []) {
    const { rows } = readCells(archive, workbook, sheet.path, { enoughRows: SAMPLE_ROWS });
    const isData = ({ cells }: ValueRow): boolean =>
      cells.filter((cell) => cell !== null).length > 1 ||
      cells.some((cell) => typeof cell === "number");
    if (rows.length >= SAMPLE_ROWS || rows.filter(isData).length > 1) return sheet;
    if (rows.length > 0) fallback ??= sheet;
  }
  return fallback ?? visible[0] ?? workbook.sheets[0];
}

function readCells(
  archive: Archive,
  workbook: Workbook,
  path: string,
  settings: ScanSettings,
): Cells {
  if (!archive.has(path)) throw damagedWorkbook(`${path} is missing`);
  const found: Cells = { rows: [], literal: new Set(), numeric: new Set(), uncalculated: [] };
  const text = new RichText();
  let row: ValueRow = { line: 0, cells: [] };
  let [column, cellCount, widest, type, style, hasFormula] = [0, 0, 0, "", PLAIN, false];
  let cancellation: { error: unknown } | undefined;
  const closeCell = (): void => {
    const written = text.take();
    if (written === "" && hasFormula && type !== "str") found.uncalculated.push(row.line);
    const value = written === "" ? null : valueOf(written, type, style, workbook);
    if (value === null || value === "") return;
    while (row.cells.length < column) row.cells.push(null);
    row.cells[column] = value;
    if (typeof value === "number") found.numeric.add(column);
    else if (style.isLiteral && found.rows.length > 0) found.literal.add(column);
  };
  const closeRow = (): void => {
    if (row.cells.length === 0) return;
    const { line = row.line } = found.rows.at(-1) ?? {};
    if (row.line > line + 1) found.rows.push({ line: line + 1, cells: [] });
    found.rows.push(row);
    widest = Math.max(widest, row.cells.length);
    cellCount += row.cells.length;
    if (Math.max(cellCount, (widest * found.rows.length) / 10) <= LIMITS.gridCells) return;
    throw pastLimit("gridCells", "cells in a sheet", "Export the sheet as CSV.", row.line);
  };
  archive.visit(path, {
    open(name, attributes) {
      if (name === "row")
        [row, column] = [{ line: Number(attributes.r) || row.line + 1, cells: [] }, -1];
      else if (name === "f") hasFormula = true;
      else if (name === "c") {
        column = columnOf(attributes.r ?? "") ?? column + 1;
        [type, style, hasFormula] = [
          attributes.t ?? "n",
          workbook.styles[Number(attributes.s)] ?? PLAIN,
          false,
        ];
      }
      text.open(name);
    },
    text: (piece) => text.text(piece),
    close: (name) => (name === "c" ? closeCell() : name === "row" ? closeRow() : text.close(name)),
    hasEnough(fraction) {
      try {
        settings.onProgress?.({ rows: found.rows.length, fraction });
      } catch (error) {
        cancellation = { error }; // not to be mistaken for damage
      }
      return cancellation !== undefined || found.rows.length >= (settings.enoughRows ?? Infinity);
    },
  });
  if (cancellation) throw cancellation.error;
  return found;
}

/** `C7` is in column 2. */
function columnOf(reference: string): number | undefined {
  let column = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return column === 0 ? undefined : column - 1;
}

function valueOf(written: string, type: string, style: Style, workbook: Workbook): Value {
  if (type === "e" && written === "#N/A") return undefined;
  if (type === "b") return String(written === "1" || written === "true");
  const number = Number(written);
  if (type !== "n" || !Number.isFinite(number)) {
    const text = type === "s" ? workbook.strings[number] : written;
    if (text === undefined) throw damagedWorkbook("a cell refers to a text that is missing");
    return style.isLiteral ? text : text.trim();
  }
  if (style.shows === "time") return timeOfSerial(number);
  const date = style.shows === "date" ? dateOfSerial(number, workbook.countsFrom1904) : NaN;
  if (!Number.isNaN(date)) return formatDate(date);
  return /^\d+$/.test(written) && written.length < style.padding
    ? written.padStart(style.padding, "0")
    : number;
}

function sheetProblem({ sheets }: Workbook, used: string): Problem[] {
  const others = sheets
    .filter(({ name, isHidden }) => name !== used && !isHidden)
    .map(({ name }) => name);
  if (others.length === 0) return [];
  const choices = others.slice(0, MOST_LINES_SHOWN).map((sheet, at) => ({
    label: `Read ${quoted(sheet)}`,
    options: { sheet },
    flag: at < 3 ? `--sheet ${quoted(sheet)}` : undefined,
  }));
  const message = `The sheet ${quoted(used)} was read; the workbook has ${countOf(others.length, "other")}.`;
  return [{ code: "sheets", message, lines: [], choices }];
}

function formulaProblem(all: number[]): Problem[] {
  if (all.length === 0) return [];
  const lines = all.slice(0, MOST_LINES_SHOWN);
  const message = `${countOf(all.length, "formula")} without a saved result read as missing (${listLines(lines, all.length)}). Open the workbook in a spreadsheet and save it.`;
  return [{ code: "values", message, lines, choices: [] }];
}
