import * as z from "zod";
import { countOf } from "../../core/base/words";
import type { Table } from "../../core/data/table";
import { packContent, readContent } from "./content";
import type { StoreClient } from "./protocol";
import { damagedItem } from "./storeError";
import type { Content } from "./types";

const columnInfo = z.looseObject({
  name: z.string(),
  kind: z.enum(["continuous", "discrete", "categorical"]),
  role: z.enum(["input", "output", "ignore"]),
});

const column = z.union([
  columnInfo.extend({
    type: z.enum(["integer", "number", "date"]),
    values: z.instanceof(Float64Array),
  }),
  columnInfo.extend({
    type: z.literal("text"),
    codes: z.instanceof(Int32Array),
    dictionary: z.custom<string[]>(Array.isArray),
  }),
]);

const storedTable = z
  .looseObject({ rowCount: z.int().min(0), columns: z.array(column) })
  .refine(({ rowCount, columns }) =>
    columns.every((each) => (each.type === "text" ? each.codes : each.values).length === rowCount),
  );

/** The content for a version of a table item. `note` says what made it. */
export async function packTable(store: StoreClient, table: Table, note: string): Promise<Content> {
  return { ...(await packContent(store, table)), note, caption: countOf(table.rowCount, "row") };
}

export async function loadTable(store: StoreClient, version: number): Promise<Table> {
  const table = await readContent(store, version);
  if (!storedTable.safeParse(table).success) throw damagedItem();
  return table as Table;
}
