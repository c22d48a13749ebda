import { ReckonError, suggestName } from "../base";
import type { Cell, Column, ColumnInfo, NumericColumn, Table, TextColumn } from "./table";
import { formatDate, hasTimeOfDay } from "./values/dates";

/** Whole numbers with at most this many distinct values are discrete. */
export const MOST_DISCRETE_VALUES = 10;

const showsTime = new WeakMap<Float64Array, boolean>();

/** A column of dates is written one way throughout: with times if any of its dates has one. */
export function cellAt(column: Column, row: number): Cell {
  if (column.type === "text") return column.dictionary[column.codes[row]] ?? null;
  const { values } = column;
  if (Number.isNaN(values[row])) return null;
  if (column.type !== "date") return values[row];
  if (!showsTime.has(values)) showsTime.set(values, hasTimeOfDay(values));
  return formatDate(values[row], showsTime.get(values), column.zoned);
}

/** For a block of a column that has times in other blocks. */
export function showTimes(dates: Float64Array): void {
  showsTime.set(dates, true);
}

/** The digits that a row's number has rounded. An edit of the value or a move of the row voids them. */
export function digitsAt({ values, digits }: NumericColumn, row: number): string | undefined {
  return digits?.[row] && Number(digits[row]) === values[row] ? digits[row] : undefined;
}

/** A column's codes or values: one for each row. */
export function dataOf(column: Column): Int32Array | Float64Array {
  return column.type === "text" ? column.codes : column.values;
}

export function cellsOf(column: Column): Cell[] {
  return Array.from(dataOf(column), (_, row) => cellAt(column, row));
}

/** The column of that name, or an error that suggests the nearest. */
export function findColumn(table: Table, name: string): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  const names = table.columns.map((candidate) => candidate.name);
  throw noSuchColumn(name, names).at({ file: table.source?.file });
}

export function noSuchColumn(name: string, names: readonly string[]): ReckonError {
  return new ReckonError(`There is no column "${name}".`, { hint: suggestName(name, names) });
}

/** A column's description, without its values. */
export function infoOf(column: ColumnInfo): ColumnInfo {
  const { name, type, kind, role, declared, zoned, timed, strayWords, openOrders, preparation } =
    column;
  return {
    name,
    type,
    kind,
    role,
    ...(declared && { declared }),
    ...(zoned && { zoned }),
    ...(timed && { timed }),
    ...(strayWords && { strayWords }),
    ...(openOrders && { openOrders }),
    ...(preparation && { preparation }),
  };
}

export function emptyColumn(info: ColumnInfo): Column {
  return info.type === "text"
    ? { ...info, type: info.type, codes: new Int32Array(0), dictionary: [] }
    : { ...info, type: info.type, values: new Float64Array(0) };
}

/** An input column whose type and kind follow its values. */
export function numberColumn(name: string, values: Float64Array): NumericColumn {
  const distinct: number[] = [];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    if (!isWhole(value)) return { name, type: "number", kind: "continuous", role: "input", values };
    if (distinct.length <= MOST_DISCRETE_VALUES && !distinct.includes(value)) distinct.push(value);
  }
  const kind = distinct.length <= MOST_DISCRETE_VALUES ? "discrete" : "continuous";
  return { name, type: "integer", kind, role: "input", values };
}

export function isWhole(value: number): boolean {
  return Math.floor(value) === value && Math.abs(value) <= 2 ** 53;
}

export function textColumn(name: string, texts: readonly (string | null)[]): TextColumn {
  const known = new Map<string, number>();
  const codes = Int32Array.from(texts, (text) => (text === null ? -1 : codeIn(known, text)));
  const dictionary = [...known.keys()];
  return { name, type: "text", kind: "categorical", role: "input", codes, dictionary };
}

/** The code of `text` in a dictionary under construction, which gains it if it is new. */
export function codeIn(known: Map<string, number>, text: string): number {
  let code = known.get(text);
  if (code === undefined) known.set(text, (code = known.size));
  return code;
}
