import type { ModelSummary } from "../../../../main/ipc/calls/networks";
import type { Item } from "../../../../main/store/types";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { type TrainingForm, useTraining } from "./trainingStore";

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

/** Opens the form for another run of `model`, with the settings of its present one. */
export function trainAgain(
  model: Item,
  { run, learnsThreshold, fixedSettings = [] }: ModelSummary,
  { continues }: { continues: boolean },
): void {
  const settings = structuredClone(run?.settings ?? {});
  // The model would lose the threshold that it learns, and with it the way back from the cut-off.
  if (learnsThreshold) delete settings.cutoff;
  if (continues)
    for (const fixed of ["folds", ...fixedSettings]) Reflect.deleteProperty(settings, fixed);
  show({ table: run?.data.item, test: run?.test?.item, model: model.id, continues, settings });
}
