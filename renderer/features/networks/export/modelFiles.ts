import { defineAsyncComponent } from "vue";
import type { ChosenFile } from "../../../../main/ipc/grants";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { startJob } from "../../../ipc/work";
import { useTabs } from "../../../shell/tabs";
import { openDialog } from "../../../ui/dialogs";
import { chooseReportFile } from "../../../ipc/files";
import { showToast } from "../../../ui/toasts";

const ModelExport = defineAsyncComponent(() => import("./ModelExport.vue"));

export function exportModel(model: Item): Promise<void> {
  return openDialog(ModelExport, { model });
}

export async function importModel(file: ChosenFile): Promise<void> {
  const name = file.name.replace(/(?<=.)(\.model)?(\.(json|txt|lgb|xgb))?$/i, "").slice(0, 200);
  useTabs().openItem(
    await startJob(
      "networks.import",
      { path: file.path, name },
      { title: `Importing ${file.name}` },
    ).result,
  );
}

export async function chooseAndImportModel(): Promise<void> {
  const file = await call("files.chooseOpen", {
    title: "Import Model",
    filters: [
      {
        name: "Reckon, LightGBM and XGBoost models",
        extensions: ["json", "model", "txt", "lgb", "xgb"],
      },
    ],
  });
  if (file) await importModel(file);
}

/** Asks where, and writes a model's report. */
export async function saveReport({ name, version }: Item): Promise<void> {
  const file = await chooseReportFile(name);
  if (!file) return;
  const input = { model: version, name, path: file.path };
  await startJob("reports.model", input, { title: `Reporting on ${name}` }).result;
  showToast(`Saved ${file.name}`);
}
