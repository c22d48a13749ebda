import { defineAsyncComponent, shallowRef } from "vue";
import { countOf } from "../../../core/base";
import type { Recipe, Step } from "../../../core/data";
import type { SavedSteps } from "../../../main/ipc/calls/steps";
import type { Made } from "../../../main/store/recipeSchema";
import type { Item } from "../../../main/store/types";
import { call } from "../../ipc/gateway";
import { startJob } from "../../ipc/work";
import { flushEdits } from "../../project/autosave";
import { useTabs } from "../../shell/tabs";
import { openDialog } from "../../ui/dialogs";
import { showToast } from "../../ui/toasts";
import { STEP_KINDS, STEP_WORDS } from "./words";

const StepDialog = defineAsyncComponent(() => import("./StepDialog.vue"));
const OutcomeDialog = defineAsyncComponent(() => import("./OutcomeDialog.vue"));
const DropEditsDialog = defineAsyncComponent(() => import("./DropEditsDialog.vue"));

/** SQL on its way to the query tab. */
export const handedQuery = shallowRef<string>();

export function openQuery(sql?: string): void {
  handedQuery.value = sql;
  useTabs().open({ page: "query", title: "SQL query" });
}

/** An entry for each kind of step. */
export function stepEntries(
  run: (kind: Step["kind"]) => unknown,
): { id: string; title: string; run(): unknown }[] {
  return STEP_KINDS.map((kind) => ({
    id: `steps.${kind}`,
    title: `${STEP_WORDS[kind].title}…`,
    run: () => run(kind),
  }));
}

/** Asks for a step, and makes a new table by it. */
export async function startSteps(table: Item, kind: Step["kind"]): Promise<void> {
  await flushEdits();
  const recipe: Recipe = { start: { table: table.id }, steps: [] };
  const name = `${table.name.slice(0, 180)} ${STEP_WORDS[kind].suffix}`;
  await showSaved(await openDialog<SavedSteps>(StepDialog, { recipe, at: 0, kind, name }));
}

/** Asks for the step at this place of a table's recipe, which may be just past the last. */
export async function editStep(
  table: Item,
  recipe: Recipe,
  at: number,
  kind: Step["kind"],
): Promise<void> {
  if (!(await mayRemake(table))) return;
  const hasChoices = (await madeFor(table))?.choices.some((choice) => choice.kind !== "role");
  await showSaved(
    await openDialog<SavedSteps>(StepDialog, {
      recipe,
      at,
      kind,
      hasChoices,
      version: table.version,
    }),
  );
}

export async function changeRecipe(table: Item, recipe: Recipe, note: string): Promise<void> {
  if (!(await mayRemake(table))) return;
  const input = { recipe, version: table.version, note };
  await showSaved(await startJob("steps.change", input, { title: `Making ${table.name}` }).result);
}

export async function showSaved(saved?: SavedSteps): Promise<void> {
  if (!saved) return;
  const { item, notices } = saved;
  useTabs().openItem(item, {});
  if (notices.length > 0)
    await openDialog(OutcomeDialog, { title: `Made ${item.name}`, notices, models: [] });
}

async function madeFor({ version }: Item): Promise<Made | undefined> {
  const { madeOf } = await import("../../../main/store/recipeSchema");
  return madeOf((await call("items.read", { version })).body);
}

/** Asks first if the table has edited cells. */
export async function mayRemake(table: Item): Promise<boolean> {
  await flushEdits();
  const isEdited = (await madeFor(table))?.edited;
  return !isEdited || (await openDialog<boolean>(DropEditsDialog, { table })) === true;
}

/** Makes a table with a recipe again, and those made from it. */
export async function refreshTable(table: Item): Promise<void> {
  if (!(await mayRemake(table))) return;
  const watched = {
    title: `Refreshing ${table.name}`,
    fraction: (done: number) => done || undefined,
  };
  const { tables, models, notices } = await startJob("steps.refresh", { item: table.id }, watched)
    .result;
  const title = `Refreshed ${tables.length === 1 ? tables[0].name : countOf(tables.length, "table")}`;
  if (models.length + notices.length === 0) showToast(title);
  else await openDialog(OutcomeDialog, { title, notices, models });
}
