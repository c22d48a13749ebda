import * as z from "zod";
import { countOf } from "../../core/base";
import { type Column, type ColumnInfo, columnInfoSchema, type Table } from "../../core/data";
import { packContent, readContent } from "./content";
import type { StoreClient } from "./protocol";
import { followColumns, renamesOf } from "./renamesSchema";
import { damagedItem } from "./storeError";
import type { Content } from "./types";

const cells = z.union([
  z.looseObject({
    type: z.enum(["integer", "number", "date"]),
    values: z.instanceof(Float64Array),
  }),
  z.looseObject({
    type: z.literal("text"),
    codes: z.instanceof(Int32Array),
    dictionary: z.custom<string[]>(
      (words) => Array.isArray(words) && words.every((word) => typeof word === "string"),
    ),
  }),
]);

const column = cells.transform((each, context) => {
  const { data } = columnInfoSchema.safeParse(each);
  if (!data) context.addIssue("The column is damaged");
  return { ...each, ...data } as Column;
});

const storedTable = z
  .looseObject({ rowCount: z.int().min(0), columns: z.array(column) })
  .refine(({ rowCount, columns }) =>
    columns.every((each) => (each.type === "text" ? each.codes : each.values).length === rowCount),
  );

/** The content for a version of a table item. `note` says what made it. */
export async function packTable(
  store: StoreClient,
  table: { rowCount: number; columns: object[] },
  note: string,
): Promise<Content> {
  // These are read from the body alone, so their long lists of names must not go into chunks.
  const records = Object.entries(table).filter(([key]) => key === "origin" || key === "made");
  const blanks = Object.fromEntries(records.map(([key]) => [key, null]));
  const content = await packContent(store, { ...table, ...blanks });
  const body = { ...(content.body as object), ...Object.fromEntries(records) };
  return { ...content, body, note, caption: countOf(table.rowCount, "row") };
}

/** Of a table's body, without reading its values. None if it is damaged. */
export const columnsIn = (body: unknown): ColumnInfo[] =>
  z.object({ columns: z.array(columnInfoSchema) }).safeParse(body).data?.columns ?? [];

export async function loadTable(store: StoreClient, version: number): Promise<Table> {
  return checkedTable(await readContent(store, version));
}

export function checkedTable(content: unknown): Table {
  const { data } = storedTable.safeParse(content);
  if (!data) throw damagedItem();
  return data;
}

/** Adds each of `wanted` that the table has only under a later name, so that rules still get it. */
export function withFormerColumns(table: Table, wanted: readonly string[]): Table {
  const columns = new Map(table.columns.map((each) => [each.name, each]));
  const follow = followColumns(wanted, [...columns.keys()], renamesOf(table));
  const former = [...new Set(wanted)].flatMap((name) =>
    follow(name) === name ? [] : { ...columns.get(follow(name))!, name },
  );
  return { ...table, columns: [...table.columns, ...former] };
}
