// A model that learnt from a table made by steps takes rows as they were before those steps.
import { notice, type Notice } from "../../../../core/base";
import type { ColumnInfo, DataSet, Recipe, Step, Table, TableKey } from "../../../../core/data";
import { optionsToMatch, rawColumnsOf, runRecipe, tablesOf } from "../../../../core/data";
import { columnOf, type Model, optionsForModel } from "../../../../core/learning";
import { replayChoices } from "../../../../core/usecases";
import { openDataSet, previewTable, readTable } from "../../../files/readTable";
import { type Made, madeOf } from "../../../store/recipeSchema";
import { followColumns, renamesOf } from "../../../store/renamesSchema";
import { columnsIn } from "../../../store/tables";
import { originOf } from "../data/openTables";
import { namesOf } from "../data/reloading";
import { type Context, followRecipe, openShop } from "./making";

/** How alike the columns of new rows and of a table must be for the rows to stand in for it. */
const LEAST_FIT = 0.5;
const DEEPEST = 20;

/** The way from rows like those of one table to the rows that the model learnt from. */
export interface Route {
  fit: number;
  /** Of that table. */
  columns: ColumnInfo[];
  follow(rows: Table): Promise<{ table: Table; notices: Notice[] }>;
}

/** Nothing if rows with these columns need no steps, or fit none of the tables that led to the model's. */
export async function routeFor(
  context: Context,
  version: number,
  model: Model,
  names: string[],
): Promise<Route | undefined> {
  if (rawColumnsOf(model.inputs.map(columnOf)).every(({ name }) => names.includes(name)))
    return undefined;
  const { store } = context;
  const { sources } = await store.readVersion(version);
  const rows = (await store.describeSources(sources)).find(({ role }) => role === "rows");
  const routes = rows ? await routesTo(context, rows.version, names, new Set()) : [];
  // Of equal fits, the rawest.
  const best = routes
    .toReversed()
    .sort((a, b) => b.fit - a.fit)
    .at(0);
  if (!rows || !best || best === routes[0] || best.fit < LEAST_FIT) return undefined;
  const said = notice(
    "steps-applied",
    `The rows first went through the steps that made ${rows.item.name}.`,
  );
  return {
    ...best,
    async follow(given) {
      const { table, notices } = await best.follow(given);
      return { table, notices: notices.length > 0 ? [said, ...notices] : [] };
    },
  };
}

/** A file's rows as the model takes them. */
export async function readToScore(
  context: Context,
  version: number,
  model: Model,
  path: string,
): Promise<{ data: Table | DataSet; notices: Notice[] }> {
  const options = optionsForModel(model, {});
  const route = await routeFor(
    context,
    version,
    model,
    namesOf((await previewTable(path, options, 1)).table),
  );
  if (!route) {
    const data = await openDataSet(path, options);
    return { data, notices: data.notices };
  }
  const read = await readTable(path, optionsToMatch(route.columns));
  const { table, notices } = await route.follow(read.table);
  return { data: table, notices: [...read.notices, ...notices] };
}

/** From this version itself, and from each that it was made from in turn. */
async function routesTo(
  context: Context,
  version: number,
  names: string[],
  seen: Set<number>,
): Promise<Route[]> {
  if (seen.has(version) || seen.size > DEEPEST) return [];
  seen.add(version);
  const { body, sources } = await context.store.readVersion(version);
  const made = madeOf(body);
  const { heading = [], choices = [] } = made ?? originOf(body) ?? {};
  const columns = columnsIn(body);
  const own = columns.map(({ name }) => name);
  const routes: Route[] = [
    {
      fit: Math.max(likeness(names, heading), likeness(names, own)),
      columns,
      follow: async (rows) => ({
        table: underNames(replayChoices(rows, choices).table, own, rows),
        notices: [],
      }),
    },
  ];
  if (!made) return routes;

  // The other tables are those that the model learnt with, so its lookups mean the same.
  const described = await context.store.describeSources(sources);
  const versions = new Map<TableKey, number>(described.map((each) => [each.item.id, each.version]));
  for (const start of tablesOf({ ...made.recipe, steps: [] })) {
    if (!versions.has(start)) continue;
    for (const route of await routesTo(context, versions.get(start)!, names, seen)) {
      const follow: Route["follow"] = async (rows) => {
        const before = await route.follow(rows);
        const after = await replay(context, made, versions, start, before.table);
        return { table: after.table, notices: [...before.notices, ...after.notices] };
      };
      routes.push({ ...route, follow });
    }
  }
  return routes;
}

async function replay(
  context: Context,
  made: Made,
  versions: Map<TableKey, number>,
  start: TableKey,
  rows: Table,
): ReturnType<Route["follow"]> {
  const shop = await openShop(context, versions);
  const followed = await followRecipe(made, shop);
  const given = "new rows";
  const instead = <Holder extends { table: TableKey }>(holder: Holder): Holder =>
    holder.table === start ? { ...holder, table: given } : holder;
  const recipe: Recipe = {
    start:
      "sql" in followed.start
        ? { ...followed.start, names: followed.start.names.map(instead) }
        : instead(followed.start),
    steps: forScoring(followed.steps),
  };
  const tableOf = async (key: TableKey): Promise<Table> =>
    key === given ? rows : shop.tableOf(key);
  const { table, notices } = await runRecipe(recipe, { ...shop, tableOf });
  return { table: replayChoices(table, made.choices).table, notices };
}

/** Each row gets an answer: steps that only chose the rows to learn from are left out. */
function forScoring(steps: Step[]): Step[] {
  const lastSummary = steps.findLastIndex(({ kind }) => kind === "group" || kind === "pivot");
  return steps.flatMap((step, at): Step[] => {
    if (step.kind === "append") return [];
    if (at < lastSummary) return [step];
    if (step.kind === "filter" || step.kind === "distinct") return [];
    if (step.kind !== "join") return [step];
    return step.keep === "unmatched" ? [] : [{ ...step, keep: "own" }];
  });
}

/** A table of the project may have renamed its columns since the model learnt. */
function underNames(table: Table, wanted: string[], stored: Table): Table {
  const now = followColumns(wanted, namesOf(table), renamesOf(stored));
  const former = new Map(wanted.map((name) => [now(name), name]));
  const columns = table.columns.map((column) => ({
    ...column,
    name: former.get(column.name) ?? column.name,
  }));
  return { rowCount: table.rowCount, columns };
}

function likeness(first: string[], second: string[]): number {
  const all = new Set([...first, ...second]).size;
  return (first.length + second.length - all) / all;
}
