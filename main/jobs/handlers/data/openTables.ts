import type { Origin, Table } from "../../../../core/data";
import { originSchema, queryRows, requeryRows } from "../../../../core/data";
import type { dataCalls, TableView } from "../../../ipc/calls/data";
import type { Renames } from "../../../store/renamesSchema";
import { loadTable } from "../../../store/tables";
import type { Handlers, JobContext } from "../../context";

export type DataHandlers = Handlers<typeof dataCalls>;
export type Context = Pick<JobContext, "store" | "remember">;

/** Versions that edits made share most of their columns, so a few cost little and make undo quick. */
const KEPT_VERSIONS = 4;

const openTables = (context: Context): Promise<Map<number, Promise<Table>>> =>
  context.remember("tables", 0, () => new Map<number, Promise<Table>>());

export async function openTable(context: Context, version: number): Promise<Table> {
  const tables = await openTables(context);
  if (!tables.has(version)) {
    const loading = loadTable(context.store, version);
    loading.catch(() => tables.delete(version));
    tables.clear();
    tables.set(version, loading);
  }
  return tables.get(version)!;
}

export async function keepOpen(context: Context, version: number, table: Table): Promise<void> {
  const tables = await openTables(context);
  tables.set(version, Promise.resolve(table));
  if (tables.size > KEPT_VERSIONS) tables.delete([...tables.keys()][0]);
}

/** A table, with the numbers of the rows that show. Each `slot` remembers one view. */
export async function openView(
  context: Context,
  { version, held = version, query, only }: TableView,
  slot = "order",
): Promise<{ table: Table; order: Int32Array }> {
  const key = JSON.stringify([query, only?.key]);
  const view = await context.remember(slot, key, async () => {
    const table = await openTable(context, held);
    return { version: held, table, order: queryRows(table, query, only?.rows) };
  });
  if (view.version !== held) {
    const table = await openTable(context, held);
    view.order = only ? queryRows(table, query, only.rows) : requeryRows(view, table, query);
    Object.assign(view, { version: held, table });
  }
  const { order } = view;
  return { table: await openTable(context, version), order };
}

/** The origin that is stored beside a table's columns, if it has one that this version can read. */
export function originOf(stored: unknown): Origin | undefined {
  return originSchema.safeParse((stored as { origin?: unknown } | null)?.origin).data;
}

export function withOrigin(
  { rowCount, columns, relation }: Table,
  origin?: Origin,
  renames: Renames = [],
): Table {
  const record = { ...(origin && { origin }), ...(renames.length > 0 && { renames }) };
  return { rowCount, columns, ...(relation && { relation }), ...record };
}
