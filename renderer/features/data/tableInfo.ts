import type { ColumnInfo } from "../../../core/data/table";
import { call } from "../../ipc/gateway";
import { type Latest, useLatest } from "../../ui/useLatest";

interface TableInfo {
  rowCount: number;
  columns: ColumnInfo[];
}

/** A table version's size and columns. It loads no values, so it is quick at any size. */
async function readTableInfo(version: number): Promise<TableInfo> {
  const { rowCount, columns } = (await call("items.read", { version })).body as TableInfo;
  return { rowCount, columns: columns.map(columnInfo) };
}

export function useTableInfo(version: () => number | undefined): Latest<TableInfo> {
  return useLatest(version, readTableInfo);
}

/** Only what describes a column, from anything that has it. */
function columnInfo(column: ColumnInfo): ColumnInfo {
  const { name, type, kind, role, declared, strayWords, preparation } = column;
  return { name, type, kind, role, declared, strayWords, preparation };
}
