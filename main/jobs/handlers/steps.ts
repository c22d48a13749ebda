import { countTo, ReckonError } from "../../../core/base";
import { bindQuery, pageOf, shownColumns, sqlOf, tryJoin } from "../../../core/data";
import type { stepCalls } from "../../ipc/calls/steps";
import { madeOf } from "../../store/recipeSchema";
import type { Handlers } from "../context";
import { followRecipe, makeContent, openShop, prepare, remake } from "./steps/making";
import { readersOf, refresh, refuseCircle } from "./steps/refresh";

const PREVIEW_ROWS = 1000;
const PREVIEW_CELLS = 100_000;

export const stepHandlers: Handlers<typeof stepCalls> = {
  async "steps.read"({ version }, context) {
    const made = madeOf((await context.store.readVersion(version)).body);
    return made ? followRecipe(made, await openShop(context)) : null;
  },

  "steps.readers": ({ item, column }, context) => readersOf(item, column, context),

  async "steps.preview"({ recipe: { start, steps }, binds }, context) {
    const shop = await openShop(context);
    if (binds && "sql" in start) {
      const present = start.names.filter(({ table }) => shop.versions.has(table));
      start = bindQuery(start.sql, [...present, ...shop.names]);
    }
    const prepared = await prepare({ start, steps }, shop);
    const { table, notices, recipe } = prepared;
    const right = table.columns.length;
    const bottom = Math.min(table.rowCount, PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / right));
    const page = pageOf(table, countTo(bottom), { top: 0, bottom, left: 0, right });
    const { rowCount } = table;
    return { rowCount, columns: shownColumns(table), page, notices, recipe, sql: sqlOf(prepared) };
  },

  async "steps.match"({ recipe: { start, steps } }, context) {
    const step = steps.at(-1);
    if (step?.kind !== "join") throw new ReckonError("The last step is no join.");
    const shop = await openShop(context);
    return tryJoin(await prepare({ start, steps: steps.slice(0, -1) }, shop), step, shop);
  },

  async "steps.create"({ recipe, name, like }, context) {
    const { store } = context;
    const earlier = like === undefined ? undefined : madeOf((await store.readVersion(like)).body);
    const shop = await openShop(context);
    const { content, notices } = await makeContent(recipe, shop, "Make the table", earlier);
    return { item: await store.createItem("table", name, content), notices };
  },

  async "steps.change"({ recipe, version, note }, context) {
    const { store } = context;
    const earlier = await store.readVersion(version);
    await refuseCircle(store, earlier.item, recipe);
    return remake(earlier, recipe, await openShop(context), note);
  },

  "steps.refresh": ({ item }, context) => refresh(item, context),
};
