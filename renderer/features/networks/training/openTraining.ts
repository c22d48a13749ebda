import type { DataVersion } from "../../../../core/learning";
import type { ModelSummary } from "../../../../main/ipc/calls/networks";
import { renameSettings } from "../../../../main/store/renamesSchema";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { showToast } from "../../../ui/toasts";
import { type TrainingForm, useTraining } from "./trainingStore";

/** The settings that say what to learn from and how to judge it. */
const OF_ANY_KIND =
  "targets labels task ignore use mergeCase costs split group holdout folds seed".split(" ");

function show(form?: TrainingForm): void {
  if (form) useTraining().reset(form);
  useTabs().open({ page: "training", title: "Train a model" });
}

/** Opens the form on the table that shows, if one does. */
export function openTraining(): void {
  const shown = useItems().byId(useTabs().active?.item);
  const { form, busyWith } = useTraining();
  if (busyWith) show();
  else if (shown?.kind === "table") trainOnTable(shown);
  else show(form.model === undefined ? undefined : { table: form.table, settings: {} });
}

export function trainOnTable(table: Item): void {
  show({ table: table.id, settings: {} });
}

/** Opens the form for another run of `model`, with the settings of its present one, or for a network beside it. */
export async function trainAgain(
  model: Item,
  { run, learnsThreshold, fixedSettings = [] }: ModelSummary,
  { continues, asNetwork }: { continues: boolean; asNetwork?: boolean },
): Promise<void> {
  const table = await tableOf(run?.data);
  const test = await tableOf(run?.test);
  const steps =
    table && (await call("items.renamesBetween", { from: run!.data.version, to: table.version }));
  const settings = renameSettings(structuredClone(run?.settings ?? {}), steps ?? []);
  // The model would lose the threshold that it learns, and with it the way back from the cut-off.
  if (learnsThreshold) delete settings.cutoff;
  if (continues)
    for (const fixed of ["folds", ...fixedSettings]) Reflect.deleteProperty(settings, fixed);
  if (asNetwork) {
    const name = `${model.name.slice(0, 190)} network`;
    const kept = Object.entries(settings).filter(([key]) => OF_ANY_KIND.includes(key));
    const own = { ...Object.fromEntries(kept), algorithm: "adam" };
    return show({ table: table?.id, test: test?.id, name, settings: own });
  }
  show({ table: table?.id, test: test?.id, model: model.id, continues, settings });
}

/** The table that a model learnt from. If that was deleted, the rows that the model kept bring it back. */
export async function tableOf(rows?: DataVersion): Promise<Item | undefined> {
  if (!rows) return undefined;
  const sources = [{ role: "rows", version: rows.version }];
  const found = (await call("items.describeSources", { sources })).at(0);
  if (found?.status !== "deleted") return found?.item;
  const item = await call("items.restoreSource", { version: rows.version });
  showToast(`The deleted table ${item.name} is back in the project`);
  return item;
}
