import { LIMITS, pastLimit } from "../../read/limits";
import type { ScanSettings } from "../../read/scan";
import type { Value, ValueRow } from "../../read/valueBlock";
import { formatDate, formatTime } from "../../values/dates";
import { damagedZip } from "../zip";
import type { Archive, XmlVisitor } from "./archive";
import { dateOfSerial, secondsOfSerial } from "./serialDates";
import { isTrue, RichText, type Style, type Workbook } from "./workbook";

const PLAIN: Style = { shows: "number", padding: 0 };
/** A clock's format on more days than this hides a date. */
const LONGEST_DURATION = 366;

/** Lines count from 1 and columns from 0. Both ends are within. */
type Range = [top: number, left: number, bottom: number, right: number];

/** What a column's cells showed, which decides about some of them once all are read. */
class ColumnFacts {
  /** How many cells are text on purpose, and how many numbers or dates. */
  literals = 0;
  quantities = 0;
  /** The rows whose cell is a count of days that is shown as a time of day. */
  clocks: ValueRow[] = [];
  /** The rows whose cell is a formula, as long as all of those give 0. */
  zeros: ValueRow[] | undefined = [];
}

/** The values of a sheet, as its styles show them. */
export class Cells implements XmlVisitor {
  readonly rows: ValueRow[] = [];
  /** The lines of formulas that were saved without a result. */
  readonly uncalculated: number[] = [];
  readonly hiddenLines: number[] = [];
  private readonly hiddenColumns: [first: number, last: number][] = [];
  private readonly merged: Range[] = [];
  private readonly columns: (ColumnFacts | undefined)[] = [];
  private readonly written = new RichText();
  private row: ValueRow = { line: 0, cells: [] };
  private isRowHidden = false;
  private column = 0;
  private type = "";
  private style = PLAIN;
  private hasFormula = false;
  private cellCount = 0;

  private constructor(
    private readonly workbook: Workbook,
    private readonly settings: ScanSettings,
  ) {}

  static async read(
    archive: Archive,
    workbook: Workbook,
    path: string,
    settings: ScanSettings,
  ): Promise<Cells> {
    if (!archive.has(path)) throw damagedZip(`${path} is missing`);
    const cells = new Cells(workbook, settings);
    await archive.visit(path, cells);
    cells.columns.forEach((facts, column) => facts && cells.settle(facts, column));
    cells.uncalculated.sort((a, b) => a - b);
    cells.fillMerged();
    return cells;
  }

  /** Whether a column's cells are mostly text on purpose: formatted so, or after an apostrophe. */
  isLiteral(column: number): boolean {
    const { literals, quantities } = this.columns[column] ?? new ColumnFacts();
    return literals > quantities;
  }

  isHidden(column: number): boolean {
    const isUsed = this.columns[column] !== undefined;
    return isUsed && this.hiddenColumns.some(([first, last]) => column >= first && column <= last);
  }

  open(name: string, attributes: Record<string, string | undefined>): void {
    if (name === "c") {
      this.column = columnOf(attributes.r ?? "") ?? this.column + 1;
      this.type = attributes.t ?? "n";
      this.style = this.workbook.styles[Number(attributes.s)] ?? PLAIN;
      this.hasFormula = false;
    } else if (name === "f") this.hasFormula = true;
    else if (name === "row") {
      this.row = { line: Number(attributes.r) || this.row.line + 1, cells: [] };
      this.isRowHidden = isTrue(attributes.hidden);
      this.column = -1;
    } else if (name === "col" && isTrue(attributes.hidden)) {
      this.hiddenColumns.push([Number(attributes.min) - 1, Number(attributes.max) - 1]);
    } else if (name === "mergeCell") {
      const [, left, top, right, bottom] =
        /^(\D+)(\d+):(\D+)(\d+)$/.exec(attributes.ref ?? "") ?? [];
      if (left) this.merged.push([+top, columnOf(left) ?? 0, +bottom, columnOf(right) ?? 0]);
    }
    this.written.open(name);
  }

  text(piece: string): void {
    this.written.text(piece);
  }

  close(name: string): void {
    if (name === "c") this.closeCell();
    else if (name === "row") this.closeRow();
    else this.written.close(name);
  }

  hasEnough(fraction: number): boolean {
    this.settings.onProgress?.({ rows: this.rows.length, fraction });
    return this.rows.length >= (this.settings.enoughRows ?? Infinity);
  }

  private closeCell(): void {
    const { row, column, type, style, hasFormula } = this;
    const written = this.written.take();
    if (written === "" && hasFormula && type !== "str") this.uncalculated.push(row.line);
    const value = written === "" ? null : this.valueOf(written);
    if (value === null || value === "") return;
    while (row.cells.length < column) row.cells.push(null);
    row.cells[column] = value;
    const facts = (this.columns[column] ??= new ColumnFacts());
    if (hasFormula && written === "0" && type === "n") facts.zeros?.push(row);
    else if (hasFormula) facts.zeros = undefined;
    if (typeof value === "number" && style.shows === "time") facts.clocks.push(row);
    if (type === "n") facts.quantities++;
    else if (style.text && this.rows.length > 0) facts.literals++;
  }

  private closeRow(): void {
    const { row, rows } = this;
    if (row.cells.length === 0) return;
    const { line = row.line } = rows.at(-1) ?? {};
    if (row.line > line + 1) rows.push({ line: line + 1, cells: [] });
    rows.push(row);
    if (this.isRowHidden) this.hiddenLines.push(row.line);
    this.count(row.cells.length, row.line);
  }

  private count(cells: number, line: number): void {
    this.cellCount += cells;
    const spread = (this.columns.length * this.rows.length) / 10;
    if (Math.max(this.cellCount, spread) <= LIMITS.gridCells) return;
    throw pastLimit("gridCells", "cells in a sheet", "Export the sheet as CSV.", line);
  }

  private valueOf(written: string): Value {
    const { type, style, workbook } = this;
    if (type === "e" && written === "#N/A") return undefined;
    if (type === "b") return String(written === "1" || written === "true");
    const number = Number(written);
    if (type !== "n" || !Number.isFinite(number)) {
      const text = type === "s" ? workbook.strings[number] : written;
      if (text === undefined) throw damagedZip("a cell refers to a text that is missing");
      return style.text === "quoted" ? text : text.trim();
    }
    const { shows, padding } = style;
    if (shows === "number")
      return written.length < padding && /^\d+$/.test(written)
        ? written.padStart(padding, "0")
        : number;
    const isShort = Math.abs(number) < LONGEST_DURATION;
    if (shows === "elapsed" || (shows === "minutes" && isShort)) return secondsOfSerial(number);
    if (shows === "time" && isShort) return number;
    const date = dateOfSerial(number, workbook.countsFrom1904);
    return Number.isNaN(date) ? number : formatDate(date);
  }

  private settle({ clocks, zeros = [] }: ColumnFacts, column: number): void {
    // A program that cannot calculate saves 0 for every formula, and asks for them to be calculated.
    for (const row of this.workbook.wantsCalculating ? zeros : []) {
      row.cells[column] = undefined;
      this.uncalculated.push(row.line);
    }
    const timed = clocks.filter(({ cells }) => cells[column] !== undefined);
    const daysIn = ({ cells }: ValueRow): number => cells[column] as number;
    const areDurations = timed.some((row) => daysIn(row) < 0 || daysIn(row) > 1);
    for (const row of timed) {
      const seconds = secondsOfSerial(daysIn(row));
      row.cells[column] = areDurations ? seconds : formatTime(Math.round(seconds * 1000));
    }
  }

  /**
   * Gives a merged cell's value to its whole range. It makes no new rows, and a title or a note,
   * which is alone in its row, stays one cell.
   */
  private fillMerged(): void {
    if (this.merged.length === 0) return;
    const { rows } = this;
    const positions = new Map(rows.map(({ line }, at) => [line, at]));
    for (const [top, left, bottom, right] of this.merged) {
      const first = positions.get(top) ?? rows.length;
      const { cells = [] } = rows.at(first) ?? {};
      const value = cells[left] ?? null;
      const isAlone =
        right > left &&
        cells.length === left + 1 &&
        cells.findIndex((cell) => cell !== null) === left;
      const end = Math.min(right + 1, this.columns.length);
      if (value === null || isAlone) continue;
      for (let at = first; at < rows.length && rows[at].line <= bottom; at++) {
        const { cells, line } = rows[at];
        this.count(end - left, line);
        if (cells.length === 0) continue;
        while (cells.length < end) cells.push(null);
        cells.fill(value, left, end);
      }
    }
  }
}

/** `C7` is in column 2. */
function columnOf(reference: string): number | undefined {
  let column = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return column === 0 ? undefined : column - 1;
}
