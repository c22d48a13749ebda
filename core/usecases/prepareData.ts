import { type Notice, ReckonError, suggestName } from "../base";
import type { Recipe, SqlEngine, Step, Table, Workshop } from "../data";
import { bindQuery, offerTables, runRecipe, sqlOf } from "../data";

export type NamedTables = ReadonlyMap<string, Table>;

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
  return {
    engine,
    names: offerTables([...tables.keys()].map((name) => ({ name, table: name }))),
    async tableOf(key) {
      const name = String(key);
      if (tables.has(name)) return tables.get(name)!;
      const hint = suggestName(name, [...tables.keys()]);
      throw new ReckonError(`There is no table "${name}".`, { code: "no-table", hint });
    },
  };
}
