import { SeriesTable as Table } from "../../../data";
import { checkLength, itemsOf } from "../operations/access";
import type { Runtime } from "../runtime";
import { toCell } from "../text";
import type { Value } from "../values";
import type { Library } from "./library";
import { findResource } from "./resources";

function rowOf(table: Table, row: number): Map<string, Value> {
  return new Map(table.names.map((name, column) => [name, table.getCell(row, column)]));
}

/** An unknown value is in no row, not even a blank one. */
function indexOf(table: Table, column: string, value: Value): number {
  if (value === null) return -1;
  const row = table.indexOf(column, toCell(value));
  // A column of dates that has times writes midnight in full.
  return row < 0 && value instanceof Date
    ? table.indexOf(column, `${toCell(value)}T00:00:00`)
    : row;
}

const PURE = {
  "Table.rowCount": (table: Table) => table.rowCount,
  "Table.columnNames": (table: Table) => table.names,
  "Table.column": (table: Table, name: string) => table.getColumn(name),
  "Table.get": (table: Table, row: number, column: string) => table.getCell(row, column),
  "Table.row": rowOf,
  "Table.rows": (table: Table) => Array.from({ length: table.rowCount }, (_, r) => rowOf(table, r)),
  "Table.indexOf": indexOf,
  "Table.findRow"(table: Table, column: string, value: Value) {
    const row = indexOf(table, column, value);
    return row < 0 ? null : rowOf(table, row);
  },
  "Table.lookup"(table: Table, column: string, value: Value, wanted: string) {
    const row = indexOf(table, column, value);
    const position = table.columnIndex(wanted);
    return row < 0 ? null : table.getCell(row, position);
  },
  "Table.select": (table: Table, rows: number[]) => table.select(rows),
  "Table.selectRange": (table: Table, column: string, low: Value, high: Value) =>
    low === null || high === null ? null : table.selectRange(column, toCell(low)!, toCell(high)!),
} satisfies Partial<Library<"tables">>;

export function tableFunctions(runtime: Runtime): Library<"tables"> {
  return {
    ...PURE,
    "new Table": (name: string) =>
      Table.fromTable(findResource(name, runtime.host.tables, "table")),
    "Table.set"(table: Table, row: number, column: string, value: Value) {
      const cell = toCell(value);
      runtime.change(table, () => table.setCell(row, column, cell));
    },
    "Table.addRow"(table: Table, values: Value[]) {
      const cells = values.map(toCell);
      checkLength(table.rowCount + 1);
      runtime.change(table, () => table.addRow(cells));
    },
    "Table.setRow"(table: Table, row: number, values: Value[]) {
      const cells = values.map(toCell);
      runtime.change(table, () => table.setRow(row, cells));
    },
    "Table.setColumn"(table: Table, column: string, values: Value) {
      const cells = itemsOf(values).map(toCell);
      runtime.change(table, () => table.setColumn(column, cells));
    },
    "Table.fillColumn"(table: Table, column: string, value: Value, rows?: number[]) {
      const cell = toCell(value);
      const chosen = rows?.slice();
      runtime.change(table, () => table.fillColumn(column, cell, chosen));
    },
    "Table.duplicateColumn": (table: Table, column: string, name: string) =>
      runtime.change(table, () => table.duplicateColumn(column, name)),
    "Table.renameColumn": (table: Table, column: string, name: string) =>
      runtime.change(table, () => table.renameColumn(column, name)),
    "Table.append"(table: Table, other: Table) {
      checkLength(table.rowCount + other.rowCount);
      const added = Table.restore(other.snapshot());
      runtime.change(table, () => table.append(added));
    },
    "Table.lock": (table: Table) => runtime.change(table, () => table.lock()),
    "Table.unlock": (table: Table) => runtime.change(table, () => table.unlock()),
  };
}
