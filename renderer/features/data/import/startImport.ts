import { defineAsyncComponent } from "vue";
import { ReckonError } from "../../../../core/base";
import { DATA_EXTENSIONS, type ReadOptions } from "../../../../core/data";
import type { ImportSource } from "../../../../main/ipc/calls/data";
import type { ChosenFile } from "../../../../main/ipc/grants";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useTabs } from "../../../shell/tabs";
import { openDialog, openDialogs } from "../../../ui/dialogs";
import { reportError } from "../../../ui/toasts";

export interface ImportRequest {
  source: ImportSource;
  title: string;
  name: string;
  /** On a reload: the version to replace, and how it was read. */
  replaces?: number;
  earlierOptions?: ReadOptions;
}

const ImportDialog = defineAsyncComponent(() => import("./ImportDialog.vue"));
const EXTENSIONS = [...DATA_EXTENSIONS, "data", "gz", "zip", "xlsm", "xls", "ods"];
const FILTERS = [{ name: "Data files", extensions: EXTENSIONS }];

export async function chooseAndImport(): Promise<void> {
  const file = await call("files.chooseOpen", { title: "Import Data", filters: FILTERS });
  if (file) await importFile(file);
}

export function importFile({ path, name }: ChosenFile): Promise<void> {
  const stem = name.replace(/(?<=.)(\.[a-z]\w{0,6})?(\.gz)?$/i, "").slice(0, 200);
  return show({ source: { path }, title: `Import ${name}`, name: stem });
}

export async function importText(text: string): Promise<void> {
  if (text.trim() === "") {
    const hint = "Copy cells in a spreadsheet, then paste again.";
    throw new ReckonError("The clipboard holds no text.", { hint });
  }
  await show({ source: { text }, title: "Import from the clipboard", name: "Pasted table" });
}

/** Lines that are pasted where nothing takes text become a new table. */
export function importPasted(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const isTaken =
    event.defaultPrevented || document.activeElement?.closest("input, textarea, [contenteditable]");
  if (isTaken || openDialogs.length > 0 || !/[\r\n]/.test(text.trim())) return;
  event.preventDefault(); // or the text would land in the dialog's first field
  importText(text).catch(reportError);
}

/** Reads a table's file again, or `another` one, with the choices that were made for it. */
export async function reloadTable(item: Item, another = false): Promise<void> {
  const { body } = await call("items.read", { version: item.version });
  const { path, options } = (body as { origin: { path: string; options: ReadOptions } }).origin;
  const file = another
    ? await call("files.chooseOpen", { title: `Replace ${item.name}`, filters: FILTERS })
    : await call("files.confirm", { path });
  if (!file) return;
  await show({
    source: { path: file.path },
    title: `Reload ${item.name} from ${file.name}`,
    name: item.name,
    replaces: item.version,
    earlierOptions: options,
  });
}

async function show(request: ImportRequest): Promise<void> {
  const item = await openDialog<Item>(ImportDialog, { request });
  if (item) useTabs().openItem(item, {});
}
