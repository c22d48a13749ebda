import type { ColumnInfo } from "../../../core/data";
import { call } from "../../ipc/gateway";
import { type Latest, useLatest } from "../../ui/useLatest";

interface TableInfo {
  rowCount: number;
  columns: ColumnInfo[];
}

/** A table version's size and columns. It loads no values, so it is quick at any size. */
export const readTableInfo = async (version: number): Promise<TableInfo> =>
  (await call("items.read", { version })).body as TableInfo;

export function useTableInfo(version: () => number | undefined): Latest<TableInfo> {
  return useLatest(version, readTableInfo);
}
