import { countOf, exactJson, longDigits, type Place, ReckonError } from "../base";
import { cellAt, numberColumn, textColumn } from "./columns";
import type { Cell, Column, Table, TableSource, TextColumn } from "./table";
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
  const cells = values.map(toCell);
  if (cells.every((cell) => typeof cell !== "string")) {
    const numbers = Float64Array.from(cells, (cell) => cell ?? NaN);
    const digits = values.some(longDigits) && values.map((value) => longDigits(value) ?? "");
    return { ...numberColumn(name, numbers), ...(digits && { digits }) };
  }
  const texts = cells.map((cell) => (cell === null ? null : String(cell)));
  if (texts.every((text) => text === null || (ISO_DATE.test(text) && !isNaN(parseDate(text))))) {
    const dates = Float64Array.from(texts, (text) => parseDate(text ?? ""));
    const zoned = texts.some((text) => text !== null && hasZone(text));
    return {
      name,
      type: "date",
      kind: "continuous",
      role: "input",
      values: dates,
      ...(zoned && { zoned }),
    };
  }
  const column = textColumn(name, texts);
  numbersAmong.set(
    column.dictionary,
    new Set(cells.filter((cell) => typeof cell === "number").map(String)),
  );
  return column;
}

const numbersAmong = new WeakMap<string[], Set<string>>();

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
