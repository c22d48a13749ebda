import { ReckonError, toNotice } from "../../base/errors";
import type { Place } from "../../base/notices";
import { cellAt } from "../../data/columns";
import type { ColumnOptions } from "../../data/read/options";
import { placeOfRow } from "../../data/rows";
import { type ColumnType, type Table } from "../../data/table";
import type { Type } from "../language/types";
import { readAs } from "../runtime/outside";
import type { Runtime } from "../runtime/runtime";
import type { SlotInfo, Value } from "../runtime/values";

export type RowObject = Readonly<Record<string, unknown>>;
export type RowSource = Table | readonly RowObject[];

/** A table or a list of objects, seen alike. */
export interface Rows {
  count: number;
  names: string[];
  file?: string;
  /** A column's cells as they come. */
  cells(name: string): (row: number) => unknown;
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
    names: table.columns.map(({ name }) => name),
    file: table.source?.file,
    cells(name) {
      const column = table.columns.find((candidate) => candidate.name === name)!;
      return (row) => cellAt(column, row);
    },
    isZoned: (name) => table.columns.some((column) => column.name === name && column.zoned),
    placeOf: (row) => placeOfRow(table, row),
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
    names: [...names],
    cells: (name) => (row) => (Object.hasOwn(objects[row], name) ? objects[row][name] : null),
    isZoned: () => false,
    placeOf: (row) => ({ row }),
  };
}

/** Reads the column of a variable's or field's name as its type. */
export function columnReader(rows: Rows, slot: SlotInfo): (row: number, runtime: Runtime) => Value {
  const cellOf = rows.cells(slot.name);
  return (row, runtime) => readAs(cellOf(row), slot, runtime);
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
  date: "date",
};

/** Reads a column, if the file has it, as the variable or field of its name: `1.50` stays a String. */
export function columnOptionsFor({ name, type }: SlotInfo): ColumnOptions {
  return { name, type: COLUMN_TYPES[type.kind], optional: true };
}
