// What other features and the menus do with spiking networks. Light: it loads at launch.
import { defineAsyncComponent } from "vue";
import type { SpikingBody } from "../../../core/spiking/itemSchema";
import type { ChosenFile } from "../../../main/ipc/grants";
import type { Item } from "../../../main/store/types";
import { saveFile } from "../../ipc/files";
import { call } from "../../ipc/gateway";
import { useItems } from "../../project/items";
import { useTabs } from "../../shell/tabs";
import { openDialog } from "../../ui/dialogs";

const NewSpikingDialog = defineAsyncComponent(() => import("./create/NewSpikingDialog.vue"));

export async function newSpikingItem(): Promise<void> {
  await openDialog(NewSpikingDialog, {});
}

export function runAsSpikes(model: Item): void {
  useTabs().open({ page: "modelSpikes", item: model.id, title: "Spikes of" });
}

export async function createSpikingItem(
  name: string,
  body: SpikingBody,
  note: string,
): Promise<void> {
  const item = await call("items.create", { kind: "spiking", name, body, note });
  await useItems().refresh();
  useTabs().openItem(item);
}

/** The text is kept as it is, faults and all: the JSON view is the place to mend it. */
export async function importNetwork({ name, path }: ChosenFile): Promise<void> {
  const { importedBody } = await import("./create/importedBody");
  const text = (await call("files.readText", { path })).replace(/\r\n?/g, "\n");
  const stem = name
    .replace(/\.[^.]*$/, "")
    .trim()
    .slice(0, 200);
  await createSpikingItem(stem || "Network", importedBody(text), "Imported");
}

export async function chooseAndImportNetwork(): Promise<void> {
  const filters = [{ name: "Spiking networks", extensions: ["json"] }];
  const file = await call("files.chooseOpen", { title: "Import a spiking network", filters });
  if (file) await importNetwork(file);
}

/** Asks where to save spikes, and has `write` put them there. */
export async function saveSpikes(
  name: string,
  write: (path: string) => Promise<void>,
): Promise<void> {
  await saveFile("Export the spikes", `${name} spikes.csv`, write);
}
