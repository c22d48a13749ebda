import { nearestName, type Place, ReckonError, suggestName, toNotice } from "../../base";
import type { Column, ColumnOptions, ColumnType, Table } from "../../data";
import { cellAt, decimalAt, placeOfRow, refuseOpenOrder } from "../../data";
import type { Type } from "../language/types";
import { LimitError } from "../runtime/errors";
import { readAs, TRUTHS } from "../runtime/outside";
import type { Outline, Reader } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";
import type { ClassInfo, SlotInfo, Value } from "../runtime/values";

export type RowObject = Readonly<Record<string, unknown>>;
export type RowSource = Table | readonly RowObject[];

/** A table or a list of objects, seen alike. */
export interface Rows {
  count: number;
  /** The number by which messages know the first row: more than 0 in a file's later blocks. */
  first: number;
  names: string[];
  file?: string;
  /** A column's cells as they come, for a variable of `type`. */
  cells(name: string, type?: Type): (row: number) => unknown;
  /** The same reader of a column, with less work for its usual cells. */
  quicken?(name: string, type: Type, read: Reader): Reader;
  /** Whether a column's dates had zones, which its cells, in UTC, no longer show. */
  isZoned(name: string): boolean;
  placeOf(row: number): Place;
}

export function openRows(source: RowSource): Rows {
  return "columns" in source ? tableRows(source) : objectRows(source);
}

function tableRows(table: Table): Rows {
  return {
    count: table.rowCount,
    first: table.source?.first ?? 0,
    names: table.columns.map(({ name }) => name),
    file: table.source?.file,
    cells(name, type) {
      const column = table.columns.find((candidate) => candidate.name === name)!;
      if (type?.kind === "date") refuseOpenOrder(column);
      if (type?.kind === "decimal") return (row) => decimalAt(column, row);
      return (row) => cellAt(column, row);
    },
    quicken: (name, type, read) =>
      quickReader(
        table.columns.find((each) => each.name === name)!,
        type,
        read,
      ),
    isZoned: (name) => table.columns.some((column) => column.name === name && column.zoned),
    placeOf: (row) => placeOfRow(table, row),
  };
}

function quickReader(column: Column, { kind }: Type, read: Reader): Reader {
  if (column.type === "text") {
    const { codes, dictionary } = column;
    if ((kind !== "string" && kind !== "boolean") || dictionary.length > codes.length / 4)
      return read;
    // A text that has been a key is compared with a literal by its address.
    const words = dictionary.map((text) =>
      kind === "string" ? Object.keys({ [text]: 0 })[0] : TRUTHS.get(text.toLowerCase()),
    );
    return (row, runtime) => (codes[row] < 0 ? null : (words[codes[row]] ?? read(row, runtime)));
  }
  const { values } = column;
  const other: Reader = (row, runtime) => (Number.isNaN(values[row]) ? null : read(row, runtime));
  if (column.type === "date") {
    // Dates go through their text, whose years have four digits.
    const isUsual = (time: number): boolean => Number.isInteger(time) && Math.abs(time) < 2e13;
    if (kind !== "date") return read;
    return (row, runtime) => (isUsual(values[row]) ? new Date(values[row]) : other(row, runtime));
  }
  if (kind === "double" || (kind === "decimal" && !column.digits)) {
    return (row, runtime) => (Number.isFinite(values[row]) ? values[row] : other(row, runtime));
  }
  if (kind !== "integer") return read;
  return (row, runtime) => {
    const small = values[row] | 0;
    return Object.is(small, values[row]) ? small : other(row, runtime);
  };
}

function objectRows(objects: readonly RowObject[]): Rows {
  const names = new Set<string>();
  objects.forEach((object, row) => {
    if (typeof object !== "object" || object === null || Array.isArray(object)) {
      throw new ReckonError("A row must be an object with a value for each column.", { row });
    }
    for (const name of Object.keys(object)) names.add(name);
  });
  return {
    count: objects.length,
    first: 0,
    names: [...names],
    cells: (name) => (row) => (Object.hasOwn(objects[row], name) ? objects[row][name] : null),
    isZoned: () => false,
    placeOf: (row) => ({ row }),
  };
}

/** Reads the column of a variable's or field's name as its type. */
export function columnReader(rows: Rows, slot: SlotInfo): Reader {
  const cellOf = rows.cells(slot.name, slot.type);
  const read: Reader = (row, runtime) => readAs(cellOf(row), slot, runtime);
  return rows.quicken?.(slot.name, slot.type, read) ?? read;
}

/** An error in a row's data, with the row's place. */
export function inRow(error: unknown, rows: Rows, row: number): unknown {
  if (!(error instanceof ReckonError)) return error;
  return ReckonError.from({ ...toNotice(error), place: rows.placeOf(row) });
}

const COLUMN_TYPES: Partial<Record<Type["kind"], ColumnType>> = {
  string: "text",
  integer: "number",
  double: "number",
  decimal: "number",
  date: "date",
};

/** Reads a column, if the file has it, as the variable or field of its name: `1.50` stays a String. */
export function columnOptionsFor({ name, type }: SlotInfo): ColumnOptions {
  const digits = type.kind === "decimal" && { exact: true };
  return { name, type: COLUMN_TYPES[type.kind], ...digits, optional: true };
}

export function findClass({ classes }: Outline, name: string): ClassInfo {
  const found = classes.find((type) => type.name === name);
  if (found) return found;
  const names = classes.map((type) => type.name);
  throw new ReckonError(`The ruleset has no class "${name}".`, { hint: suggestName(name, names) });
}

/** Asserts a fact for each row. A field without a column takes its initial value. */
export function assertRows(className: string, rows: Rows, runtime: Runtime): void {
  const type = findClass(runtime.outline, className);
  if (rows.count === 0) return;
  checkColumns(type, rows, runtime);
  const Class = runtime.program.classes[type.index];
  const readers = type.fields.map((field) =>
    rows.names.includes(field.name) ? columnReader(rows, field) : () => undefined,
  );
  const values: (Value | undefined)[] = readers.map(() => null);
  let row = 0;
  try {
    for (; row < rows.count; row++) {
      for (let at = 0; at < readers.length; at++) values[at] = readers[at](row, runtime);
      runtime.memory.assert(new Class(...values));
    }
  } catch (error) {
    throw error instanceof LimitError ? error : inRow(error, rows, row);
  }
}

function checkColumns({ name, fields, needed }: ClassInfo, rows: Rows, runtime: Runtime): void {
  const wanted = fields.map((field) => field.name);
  const absent = wanted.filter((field) => !rows.names.includes(field));
  const spare = rows.names.filter((column) => !wanted.includes(column));
  if (absent.length > 0 && absent.length === wanted.length) {
    throw new ReckonError(`No column is named like a field of ${name} (${wanted.join(", ")}).`, {
      file: rows.file,
      hint: suggestName(wanted[0], spare),
    });
  }
  for (const field of absent) {
    const nearest = nearestName(field, spare);
    const lack = `The field "${field}" of ${name} has no column`;
    if (nearest !== undefined) runtime.warn(`${lack}. Is "${nearest}" meant for it?`, "no-column");
    else if (needed.includes(field))
      runtime.warn(`${lack}, so the rules that test it find it unknown.`, "no-column");
  }
}
