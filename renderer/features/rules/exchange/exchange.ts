// Decision tables out to a spreadsheet or DMN, and a changed workbook back in.
import { defineAsyncComponent } from "vue";
import { describeNotice } from "../../../../core/base";
import type { TableFormat } from "../../../../core/usecases";
import type { ChosenFile } from "../../../../main/ipc/grants";
import type { Item } from "../../../../main/store/types";
import { saveFile } from "../../../ipc/files";
import { call } from "../../../ipc/gateway";
import { startJob } from "../../../ipc/work";
import { keepVersion } from "../../../project/history";
import { noteExport } from "../../../project/madeExports";
import { useTabs } from "../../../shell/tabs";
import { openDialog } from "../../../ui/dialogs";
import { showToast } from "../../../ui/toasts";
import { sourceOf } from "../editor/service";

const TakeBackDialog = defineAsyncComponent(() => import("./TakeBackDialog.vue"));

export async function exportTables(item: Item, text: string, format: TableFormat): Promise<void> {
  let left = "";
  async function write(path: string): Promise<void> {
    const request = { ...sourceOf(text), format, path };
    const notices = await startJob("rulesets.exportTables", request).result;
    left = notices.map((each) => describeNotice({ ...each, place: {} })).join(" ");
    await noteExport(item.id, { out: path.split(/[\\/]/).at(-1)!, format });
  }
  if (!(await saveFile("Export the decision tables", `${item.name}.${format}`, write))) return;
  if (left) showToast(left, { title: "OK", run() {} });
  await keepVersion(item.id, "exported");
}

/** Shows what a file would change in a ruleset. True if the user wants it as a new ruleset instead. */
export async function offerChanges(
  item: Item,
  before: string,
  { name, path }: ChosenFile,
  offersNew: boolean,
): Promise<boolean> {
  const taken = await startJob("rulesets.takeBack", { text: before, path }).result;
  const props = { item, file: name, before, taken, offersNew };
  const choice = await openDialog<"taken" | "new">(TakeBackDialog, props);
  if (choice === "taken") {
    useTabs().openItem(item);
    showToast(`Took the changes of ${name}. The version before is in the history.`);
  }
  return choice === "new";
}

export async function chooseAndTakeBack(item: Item, text: string): Promise<void> {
  const filters = [{ name: "Workbooks and CSV", extensions: ["xlsx", "xlsm", "csv"] }];
  const file = await call("files.chooseOpen", { title: "Take back a workbook", filters });
  if (file) await offerChanges(item, text, file, false);
}
