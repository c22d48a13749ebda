// Runs recipes over the project's tables, and stores what they make.
import { notice, type Notice, ReckonError } from "../../../../core/base";
import type { Heading, Prepared, Recipe, TableKey, Workshop } from "../../../../core/data";
import {
  addStep,
  followRenames,
  freeNames,
  offerTables,
  startRecipe,
  tablesOf,
} from "../../../../core/data";
import { duckDb } from "../../../duckdb/engine";
import type { SavedSteps } from "../../../ipc/calls/steps";
import { type Made, madeOf } from "../../../store/recipeSchema";
import { renamed, type Renames, renamesBetween, renamesOf } from "../../../store/renamesSchema";
import { columnsIn, loadTable, packTable } from "../../../store/tables";
import { type Content, RECIPE_SOURCE, type Version } from "../../../store/types";
import type { JobContext } from "../../context";
import { withOrigin } from "../data/openTables";
import { namesOf, replayOn } from "../data/reloading";

export type Context = Pick<JobContext, "store" | "remember" | "signal">;

export interface ProjectShop extends Workshop {
  context: Context;
  /** The version that stands for each table. */
  versions: Map<TableKey, number>;
}

/** A form's step, the rows before it and two tables: enough that typing runs only that step. */
const KEPT_RESULTS = 3;
const KEPT_TABLES = 3;

/** Keeps the values of the keys that were last asked for. */
async function recent<Value>(
  context: Context,
  [slot, most]: [string, number],
  key: string,
  make: () => Promise<Value>,
): Promise<Value> {
  const kept = await context.remember(slot, 0, () => new Map<string, Promise<Value>>());
  const value = kept.get(key) ?? make();
  kept.delete(key);
  kept.set(key, value);
  value.catch(() => kept.delete(key));
  if (kept.size > most) kept.delete([...kept.keys()][0]);
  return value;
}

/** Over the tables as they are now, or over these versions of them. */
export async function openShop(
  context: Context,
  chosen?: Map<TableKey, number>,
): Promise<ProjectShop> {
  const { store, signal } = context;
  const items = (await store.listItems()).filter(({ kind }) => kind === "table");
  const versions =
    chosen ?? new Map<TableKey, number>(items.map(({ id, version }) => [id, version]));
  return {
    context,
    versions,
    engine: duckDb({ signal }),
    names: offerTables(items.map(({ id, name }) => ({ name, table: id }))),
    async tableOf(key) {
      const version = versions.get(key);
      if (version !== undefined)
        return recent(context, ["step tables", KEPT_TABLES], String(version), () =>
          loadTable(store, version),
        );
      const trashed = (await store.listTrash()).find(({ id }) => id === key);
      throw new ReckonError(
        trashed
          ? `The table "${trashed.name}" is in the Trash.`
          : "A table that it reads is no longer in the project.",
        {
          code: "no-table",
          hint: `${trashed ? "Restore it, or choose" : "Choose"} another table.`,
        },
      );
    },
  };
}

/** As `runRecipe`, without repeating what the session has just run. */
export function prepare(recipe: Recipe, shop: ProjectShop): Promise<Prepared> {
  const { start, steps } = recipe;
  const key = JSON.stringify([
    recipe,
    shop.names,
    tablesOf(recipe).map((table) => shop.versions.get(table)),
  ]);
  return recent(shop.context, ["step results", KEPT_RESULTS], key, async () =>
    steps.length === 0
      ? startRecipe(start, shop)
      : addStep(await prepare({ start, steps: steps.slice(0, -1) }, shop), steps.at(-1)!, shop),
  );
}

async function bodyOf(table: TableKey, { versions, context }: ProjectShop): Promise<unknown> {
  const version = versions.get(table);
  return version && (await context.store.readVersion(version)).body;
}

/** The recipe, with the names that the shop's tables have for its columns. */
export async function followRecipe({ recipe, renames }: Made, shop: ProjectShop): Promise<Recipe> {
  const headings = new Map<TableKey, Heading>();
  for (const [table, earlier] of renames) {
    const body = await bodyOf(table, shop);
    headings.set(
      table,
      headingOf(
        columnsIn(body).map(({ name }) => name),
        renamesBetween(renamesOf(body), earlier),
      ),
    );
  }
  return followRenames(recipe, (table) => headings.get(table) ?? { then: [], now: [] });
}

/** A newer column that has taken a former name is not the one that the recipe knew by it. */
function headingOf(now: string[], back: Renames): Heading {
  const former = now.map((name) => renamed(name, back));
  const taken = former.filter((name, at) => name !== now[at]);
  const then = former.map((name, at) => (name === now[at] ? freeNames([name], taken)[0] : name));
  return { then, now };
}

/** Runs the recipe, and makes the `earlier` choices again, as a reload does. */
export async function makeContent(
  recipe: Recipe,
  shop: ProjectShop,
  note: string,
  earlier?: Made,
  earlierRenames: Renames = [],
): Promise<{ content: Content; notices: Notice[] }> {
  const prepared = await prepare(recipe, shop);
  const { table, kept, lost, renames } = replayOn(prepared.table, earlier);
  const tables = tablesOf(recipe);
  const made: Made = {
    recipe: prepared.recipe,
    renames: await Promise.all(
      tables.map(async (each): Promise<[number, Renames]> => [
        Number(each),
        renamesOf(await bodyOf(each, shop)),
      ]),
    ),
    heading: namesOf(prepared.table),
    choices: kept,
    edited: false,
  };
  const stored = { ...withOrigin(table, undefined, [...earlierRenames, ...renames]), made };
  const sources = tables.map((each, at) => ({
    role: RECIPE_SOURCE + at,
    version: shop.versions.get(each)!,
  }));
  return {
    content: { ...(await packTable(shop.context.store, stored, note)), sources },
    notices: lost.map((text) => notice("choice-lost", `This no longer applies. ${text}`)),
  };
}

/** Adds a version after `earlier`, unless the table has changed meanwhile. */
export async function remake(
  earlier: Version,
  recipe: Recipe,
  shop: ProjectShop,
  note: string,
): Promise<SavedSteps> {
  const { id: base, item, body } = earlier;
  const { content, notices } = await makeContent(recipe, shop, note, madeOf(body), renamesOf(body));
  return { item: await shop.context.store.addVersion(item, content, { base }), notices };
}
