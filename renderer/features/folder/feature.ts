import { call } from "../../ipc/gateway";
import type { Feature } from "../../shell/feature";
import { reportError } from "../../ui/toasts";
import { folder, isBusy } from "./link";

async function act(action: keyof typeof import("./actions")): Promise<void> {
  isBusy.value = true;
  try {
    await (await import("./actions"))[action](folder.value!);
  } finally {
    isBusy.value = false;
  }
}

const enabled = (): boolean => folder.value !== undefined && !isBusy.value;

export default {
  commands: [
    {
      id: "folder.writeAs",
      title: "Write as a Folder…",
      menu: "File",
      enabled: () => !isBusy.value,
      run: () => act("writeAs"),
    },
    {
      id: "folder.write",
      title: "Write to the Folder",
      menu: "File",
      keys: "Mod+Shift+S",
      enabled,
      run: () => act("write"),
    },
    {
      id: "folder.update",
      title: "Update from the Folder",
      menu: "File",
      enabled,
      run: () => act("update"),
    },
    {
      id: "folder.build",
      title: "Build the Folder",
      menu: "File",
      enabled,
      run: () => act("build"),
    },
    {
      id: "folder.exports",
      title: "Exports of the Folder…",
      menu: "File",
      enabled,
      run: () => act("chooseExports"),
    },
  ],
  start() {
    call("folderLink.current", {})
      .then((link) => {
        folder.value = link ?? undefined;
        return link?.isFresh ? act("update") : undefined;
      })
      .catch(reportError);
  },
} satisfies Feature;
