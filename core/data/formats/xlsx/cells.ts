import { LIMITS, pastLimit } from "../../read/limits";
import type { ScanSettings } from "../../read/scan";
import type { Value, ValueRow } from "../../read/valueBlock";
import { formatDate } from "../../values/dates";
import { damagedZip } from "../zip";
import type { Archive } from "./archive";
import { dateOfSerial, timeOfSerial } from "./serialDates";
import { RichText, type Style, type Workbook } from "./workbook";

const PLAIN: Style = { shows: "number", padding: 0, isLiteral: false };

interface Cells {
  rows: ValueRow[];
  /** Columns with a value that was typed as text on purpose, and those with a real number. */
  literal: Set<number>;
  numeric: Set<number>;
  /** The lines of formulas that were saved without a result. */
  uncalculated: number[];
}

/** The values of the sheet at `path`, as its styles show them. */
export async function readCells(
  archive: Archive,
  workbook: Workbook,
  path: string,
  settings: ScanSettings,
): Promise<Cells> {
  if (!archive.has(path)) throw damagedZip(`${path} is missing`);
  const found: Cells = { rows: [], literal: new Set(), numeric: new Set(), uncalculated: [] };
  const text = new RichText();
  let row: ValueRow = { line: 0, cells: [] };
  let [column, cellCount, widest, type, style, hasFormula] = [0, 0, 0, "", PLAIN, false];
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
  await archive.visit(path, {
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
      settings.onProgress?.({ rows: found.rows.length, fraction });
      return found.rows.length >= (settings.enoughRows ?? Infinity);
    },
  });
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
    if (text === undefined) throw damagedZip("a cell refers to a text that is missing");
    return style.isLiteral ? text : text.trim();
  }
  if (style.shows === "time") return timeOfSerial(number);
  const date = style.shows === "date" ? dateOfSerial(number, workbook.countsFrom1904) : NaN;
  if (!Number.isNaN(date)) return formatDate(date);
  return /^\d+$/.test(written) && written.length < style.padding
    ? written.padStart(style.padding, "0")
    : number;
}
