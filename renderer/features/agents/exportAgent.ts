import type { Item } from "../../../main/store/types";
import { call } from "../../ipc/gateway";
import { startJob } from "../../ipc/work";
import { flushEdits } from "../../project/autosave";
import { useItems } from "../../project/items";
import { showToast } from "../../ui/toasts";
import { usePlugins } from "../runs/plugins/plugins";
import { keepAgent, readAgent } from "./design/document";

export async function exportAgent({ id, name, version }: Item): Promise<void> {
  await flushEdits();
  await useItems().refresh();
  const agent = await readAgent(useItems().byId(id)?.version ?? version);
  const parent = await call("files.chooseFolder", {
    title: "Choose where to make the agent's folder",
  });
  if (!parent) return;
  const input = { item: id, agent, name, parent: parent.path, plugins: usePlugins().paths };
  const text = await startJob("agents.export", input, { title: `Exporting ${name}` }).result;
  await keepAgent(id, agent, "exported");
  showToast(`Exported ${name}. Run it with reckon watch.`, {
    title: "Copy the command",
    run: () => call("app.copy", { text }),
  });
}
