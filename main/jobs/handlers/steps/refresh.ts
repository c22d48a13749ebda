// Brings tables that are made from one another up to date, each after its sources.
import { notice, type Notice, ReckonError, toNotice } from "../../../../core/base";
import { type Recipe, type TableKey, tablesOf, useOfColumn } from "../../../../core/data";
import type { Refreshed } from "../../../ipc/calls/steps";
import type { StoreClient } from "../../../store/protocol";
import { type Made, madeOf } from "../../../store/recipeSchema";
import { columnsIn } from "../../../store/tables";
import type { Item, Use } from "../../../store/types";
import type { JobContext } from "../../context";
import { type Context, followRecipe, openShop, prepare, remake } from "./making";

type Recipes = Map<TableKey, Made>;

async function recipesIn(store: StoreClient): Promise<Recipes> {
  const recipes: Recipes = new Map();
  for (const { id, kind, version } of await store.listItems()) {
    try {
      const made = kind === "table" && madeOf((await store.readVersion(version)).body);
      if (made) recipes.set(id, made);
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error; // a damaged table must not stop the others
    }
  }
  return recipes;
}

/** These tables and all that they are made from, each after its sources. */
function withSources(tables: TableKey[], recipes: Recipes): TableKey[] {
  const seen = new Set<TableKey>();
  const visit = (table: TableKey): TableKey[] => {
    if (seen.has(table)) return [];
    seen.add(table);
    const made = recipes.get(table);
    return [...(made ? tablesOf(made.recipe).flatMap(visit) : []), table];
  };
  return tables.flatMap(visit);
}

export async function readersOf(used: number, column: string, context: Context): Promise<Use[]> {
  const { store } = context;
  const shop = await openShop(context);
  const uses: Use[] = [];
  for (const [id, made] of await recipesIn(store)) {
    const tables = tablesOf(made.recipe);
    if (!tables.includes(used)) continue;
    const names = new Map<TableKey, string[]>();
    for (const table of tables) {
      const version = shop.versions.get(table);
      const columns = version ? columnsIn((await store.readVersion(version)).body) : [];
      names.set(
        table,
        columns.map(({ name }) => name),
      );
    }
    const recipe = await followRecipe(made, shop);
    const how = useOfColumn(recipe, (table) => names.get(table)!, used, column);
    if (how)
      uses.push({ user: await store.getItem(Number(id)), used, how, column, isNeeded: true });
  }
  return uses;
}

export async function refuseCircle(
  store: StoreClient,
  item: number,
  recipe: Recipe,
): Promise<void> {
  if (!withSources(tablesOf(recipe), await recipesIn(store)).includes(item)) return;
  throw new ReckonError(
    "A table cannot be made from itself, or from a table that is made from it.",
    {
      hint: "Make a new table instead.",
    },
  );
}

/**
 * If the chosen table, or one that it needs, cannot be made, that is an error. A later one that
 * fails or has edited cells stays as it is, with a notice, and so do those made from it.
 */
export async function refresh(chosen: number, context: JobContext<number>): Promise<Refreshed> {
  const { store } = context;
  const recipes = await recipesIn(store);
  const needed = withSources([chosen], recipes);
  const dependants = [...recipes.keys()].filter((table) =>
    withSources([table], recipes).includes(chosen),
  );
  const order = withSources([chosen, ...dependants], recipes).filter((table) => recipes.has(table));
  const result: Refreshed = { tables: [], models: [], notices: [] };
  const left = new Set<TableKey>();
  for (const [at, table] of order.entries()) {
    context.progress(at / order.length);
    const item = await store.getItem(Number(table));
    const about = (each: Notice): Notice => ({
      ...each,
      place: { ...each.place, file: item.name },
    });
    const earlier = await store.readVersion(item.version);
    const made = madeOf(earlier.body)!;
    const isCurrent = (await store.describeSources(earlier.sources)).every(
      ({ status }) => status === "current",
    );
    if (tablesOf(made.recipe).some((source) => left.has(source))) left.add(table);
    if (left.has(table) || (isCurrent && table !== chosen)) continue;
    if (made.edited && table !== chosen) {
      result.notices.push(
        about(
          notice("edited-cells", "It was not refreshed, since its edited cells would be lost."),
        ),
      );
      continue;
    }
    try {
      const shop = await openShop(context);
      const recipe = await followRecipe(made, shop);
      const { notices } = await prepare(recipe, shop);
      const saved = await remake(earlier, recipe, shop, "Refresh");
      result.tables.push(saved.item);
      result.notices.push(...[...notices, ...saved.notices].map(about));
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      if (needed.includes(table)) throw error.at({ file: item.name });
      result.notices.push(about(toNotice(error)));
      left.add(table);
    }
  }
  return { ...result, models: await staleModels(store, result.tables) };
}

async function staleModels(store: StoreClient, tables: Item[]): Promise<Item[]> {
  const { items, changed } = await store.lineage();
  return items.filter(
    ({ id, kind }) =>
      kind === "model" &&
      changed.some(({ user, used }) => user === id && tables.some((table) => table.id === used)),
  );
}
