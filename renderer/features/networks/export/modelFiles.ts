import { defineAsyncComponent } from "vue";
import type { ChosenFile } from "../../../../main/ipc/grants";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { startJob } from "../../../ipc/work";
import { useTabs } from "../../../shell/tabs";
import { openDialog } from "../../../ui/dialogs";

const ExportDialog = defineAsyncComponent(() => import("./ExportDialog.vue"));

export function exportModel(model: Item): Promise<void> {
  return openDialog(ExportDialog, { model });
}

export async function importModel(file: ChosenFile): Promise<void> {
  const name = file.name.replace(/(?<=.)(\.model)?(\.json)?$/i, "").slice(0, 200);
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
    filters: [{ name: "Reckon models", extensions: ["json"] }],
  });
  if (file) await importModel(file);
}
