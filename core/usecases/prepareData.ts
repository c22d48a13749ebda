import { type Notice, ReckonError, suggestName } from "../base";
import type { Recipe, SqlEngine, Step, Table, Workshop } from "../data";
import { bindQuery, offerTables, runRecipe, sqlOf } from "../data";

/** Tables by name. Each is asked for only if it is used, and then once. */
export type NamedTables = ReadonlyMap<string, () => Table | Promise<Table>>;

export interface PreparedData {
  table: Table;
  notices: Notice[];
}

export async function queryTables(
  sql: string,
  tables: NamedTables,
  engine: SqlEngine,
): Promise<PreparedData> {
  const shop = workshopOf(tables, engine);
  const { table, notices } = await runRecipe(
    { start: bindQuery(sql, shop.names), steps: [] },
    shop,
  );
  return { table, notices };
}

/** Runs steps on the table named `from`. `steps` come back as they ran, for use on other rows. */
export async function applySteps(
  from: string,
  steps: Step[],
  tables: NamedTables,
  engine: SqlEngine,
): Promise<PreparedData & { steps: Step[]; sql: string }> {
  const recipe: Recipe = { start: { table: from }, steps };
  const prepared = await runRecipe(recipe, workshopOf(tables, engine));
  const { table, notices } = prepared;
  return { table, notices, steps: prepared.recipe.steps, sql: sqlOf(prepared) };
}

function workshopOf(tables: NamedTables, engine: SqlEngine): Workshop {
  const opened = new Map<string, Table>();
  return {
    engine,
    names: offerTables([...tables.keys()].map((name) => ({ name, table: name }))),
    async tableOf(key) {
      const name = String(key);
      const open = tables.get(name);
      if (!open) {
        const hint = suggestName(name, [...tables.keys()]);
        throw new ReckonError(`There is no table "${name}".`, { code: "no-table", hint });
      }
      if (!opened.has(name)) opened.set(name, await open());
      return opened.get(name)!;
    },
  };
}
