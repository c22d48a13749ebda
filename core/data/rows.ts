import { countOf, exactJson, longDigits, type Place, ReckonError } from "../base";
import { cellAt, codeIn, numberColumn, textColumn } from "./columns";
import type { Cell, Column, NumericColumn, Table, TableSource, TextColumn } from "./table";
import { formatDate, hasZone, parseDate } from "./values/dates";

export type Row = Record<string, Cell>;

const ISO_DATE = /^\d{4}-\d\d-\d\d(?:T|$)/;

export function rowAt(table: Table, row: number): Row {
  return Object.fromEntries(table.columns.map((column) => [column.name, cellAt(column, row)]));
}

export function tableToRows(table: Table): Row[] {
  return Array.from({ length: table.rowCount }, (_, row) => rowAt(table, row));
}

/** A table with the columns `names`, which by default are all the keys in order of appearance. */
export function tableFromRows(
  rows: readonly Readonly<Record<string, unknown>>[],
  names: readonly string[] = [...new Set(rows.flatMap((row) => Object.keys(row)))],
): Table {
  const valuesOf = (name: string): unknown[] =>
    rows.map((row) => (Object.hasOwn(row, name) ? row[name] : null));
  return {
    rowCount: rows.length,
    columns: names.map((name) => columnFromValues(name, valuesOf(name))),
  };
}

/** Numbers if all are numbers, dates if all are ISO dates, and otherwise text (lists as JSON). */
export function columnFromValues(name: string, values: readonly unknown[]): Column {
  const builder = new ColumnBuilder(values.length);
  for (const value of values) builder.add(value);
  return builder.finish(name);
}

/** `columnFromValues`, for exactly `rowCount` values that come one at a time. */
export class ColumnBuilder {
  private count = 0;
  private values: Float64Array | undefined;
  private digits: string[] | undefined;
  /** From the first text on. */
  private codes: Int32Array | undefined;
  private readonly known = new Map<string, number>();
  private readonly numbers = new Set<string>();

  constructor(private readonly rowCount: number) {}

  add(value: unknown): void {
    const row = this.count++;
    if (typeof value === "number" && this.values) {
      this.values[row] = Number.isFinite(value) ? value : NaN;
      return;
    }
    const cell = typeof value === "string" ? value : toCell(value);
    if (this.codes) this.codes[row] = this.codeOf(cell);
    else if (typeof cell === "string") {
      const codes = (this.codes = new Int32Array(this.rowCount));
      for (let at = 0; at < row; at++) codes[at] = this.codeOf(toCell(this.values![at]));
      codes[row] = this.codeOf(cell);
      this.values = undefined;
    } else {
      (this.values ??= new Float64Array(this.rowCount))[row] = cell ?? NaN;
      const digits = longDigits(value);
      if (digits) (this.digits ??= new Array<string>(this.rowCount).fill(""))[row] = digits;
    }
  }

  finish(name: string): Column {
    const { values = new Float64Array(0), codes, digits } = this;
    if (!codes) return { ...numberColumn(name, values), ...(digits && { digits }) };
    const dictionary = [...this.known.keys()];
    const words = { ...textColumn(name, []), codes, dictionary };
    if (!dictionary.every((text) => ISO_DATE.test(text) && !isNaN(parseDate(text)))) {
      numbersAmong.set(dictionary, this.numbers);
      return words;
    }
    const parsed = dictionary.map((text) => parseDate(text));
    const dates = new Float64Array(codes.length).map((_, row) => parsed[codes[row]] ?? NaN);
    datesAsGiven.set(dates, words);
    const zoned = dictionary.some(hasZone) && { zoned: true };
    return { name, type: "date", kind: "continuous", role: "input", values: dates, ...zoned };
  }

  private codeOf(cell: Cell): number {
    if (typeof cell === "number") this.numbers.add((cell = String(cell)));
    return cell === null ? -1 : codeIn(this.known, cell);
  }
}

const numbersAmong = new WeakMap<string[], Set<string>>();
const datesAsGiven = new WeakMap<Float64Array, TextColumn>();

/** The text that `columnFromValues` made these dates from. */
export function wordsOfDates({ values }: NumericColumn): TextColumn | undefined {
  return datesAsGiven.get(values);
}

/** A dictionary, in which what was given as a number is one again: 7.125 has no decimal comma. */
export function wordsAsGiven({ dictionary }: TextColumn): (string | number)[] {
  const numbers = numbersAmong.get(dictionary);
  return numbers?.size
    ? dictionary.map((word) => (numbers.has(word) ? Number(word) : word))
    : dictionary;
}

/** Any value as a cell: a `Date` as ISO text in UTC, and a list or an object as JSON. */
export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (value instanceof Date) return isNaN(value.getTime()) ? null : formatDate(value.getTime());
  if (typeof value !== "object") return String(value);
  return longDigits(value) ? Number(longDigits(value)) : exactJson(value);
}

/** The given rows, in the given order. Text columns keep their whole dictionaries. */
export function selectRows(table: Table, rows: ArrayLike<number>): Table {
  const pick = <Items extends Int32Array | Float64Array>(from: Items, into: Items): Items => {
    for (let index = 0; index < rows.length; index++) into[index] = from[rows[index]];
    return into;
  };
  const columns = table.columns.map((column) =>
    column.type === "text"
      ? { ...column, codes: pick(column.codes, new Int32Array(rows.length)) }
      : {
          ...column,
          values: pick(column.values, new Float64Array(rows.length)),
          ...(column.digits && { digits: Array.from(rows, (row) => column.digits![row] ?? "") }),
        },
  );
  return { rowCount: rows.length, columns, relation: table.relation };
}

/** For messages: the row, with its file and line if the table was read from one. */
export function placeOfRow({ source }: Table, row: number): Place {
  if (!source) return { row };
  const run = source.rows.findLastIndex((first) => first <= row);
  const line = run < 0 ? undefined : source.lines[run] + row - source.rows[run];
  return { file: source.file, line, row: row + (source.first ?? 0) };
}

/** Records that the rows from `firstRow` on were read on `lines`. */
export function noteLines(source: TableSource, firstRow: number, lines: ArrayLike<number>): void {
  let offset = (source.lines.at(-1) ?? NaN) - (source.rows.at(-1) ?? NaN);
  for (let index = 0; index < lines.length; index++) {
    if (lines[index] - firstRow - index === offset) continue;
    offset = lines[index] - firstRow - index;
    source.rows.push(firstRow + index);
    source.lines.push(lines[index]);
  }
}

/** Throws unless a table of `rowCount` rows has this one. */
export function checkRow(row: number, rowCount: number, file?: string): void {
  if (Number.isInteger(row) && row >= 0 && row < rowCount) return;
  throw new ReckonError(`There is no row ${row} among ${countOf(rowCount, "row")}.`, {
    file,
    hint: "Rows count from 0.",
  });
}
