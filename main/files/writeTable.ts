import { tableToRows } from "../../core/data/rows";
import type { Table } from "../../core/data/table";
import { writeWhole } from "./writeWhole";

/** Writes a table. So far only as JSON. */
export async function writeTable(path: string, table: Table): Promise<void> {
  await writeWhole(path, JSON.stringify(tableToRows(table)));
}
