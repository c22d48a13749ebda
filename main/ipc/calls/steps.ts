import * as z from "zod";
import type { Notice } from "../../../core/base";
import type { JoinMatch, Page, Recipe, ShownColumn } from "../../../core/data";
import { recipeSchema as recipe } from "../../../core/data";
import type { Item, Use } from "../../store/types";
import { call, id, itemName } from "../define";

export interface StepsPreview {
  rowCount: number;
  columns: ShownColumn[];
  /** The first rows. */
  page: Page;
  notices: Notice[];
  /** As it ran. */
  recipe: Recipe;
  sql: string;
}

export interface SavedSteps {
  item: Item;
  /** About the columns' choices that no longer apply. */
  notices: Notice[];
}

export interface Refreshed {
  tables: Item[];
  /** Those that learnt from one of the tables as it was before. */
  models: Item[];
  notices: Notice[];
}

/** Recipes name tables by their ids. */
export const stepCalls = {
  /** A table's recipe, with the present names of columns. It runs nothing. */
  "steps.read": call({ version: id }).returns<Recipe | null>(),
  /** The tables whose recipes need this column of the table. */
  "steps.readers": call({ item: id, column: z.string() }).returns<Use[]>(),
  /** With `binds`, the query was just written: it may name any table, besides those in its `names`. */
  "steps.preview": call({ recipe, binds: z.boolean().optional() }).returns<StepsPreview>(),
  /** What the last step, a join, would do. */
  "steps.match": call({ recipe }).returns<JoinMatch>(),
  /** Makes a table, with the choices that the version `like` has for its columns. */
  "steps.create": call({ recipe, name: itemName, like: id.optional() }).returns<SavedSteps>(),
  /** Gives the table whose present version this is another recipe. `note` is for Undo. */
  "steps.change": call({ recipe, version: id, note: z.string().max(200) }).returns<SavedSteps>(),
  /** Makes the table again: after those that it is made from, and before those made from it. */
  "steps.refresh": call({ item: id }).returns<Refreshed, number>(),
};
