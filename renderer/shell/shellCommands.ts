import { watch } from "vue";
import { call, onEvent } from "../ipc/gateway";
import { startJob } from "../ipc/work";
import { useItems } from "../project/items";
import { finishTyping, flushEdits } from "../project/autosave";
import { openDialog, openDialogs } from "../ui/dialogs";
import { acceptToast, showToast, toasts } from "../ui/toasts";
import CommandPalette from "./CommandPalette.vue";
import { commands, findCommand, isEnabled, offeredNow, runCommand, useCommands } from "./commands";
import { switchFocus } from "./focus";
import { useTabs } from "./tabs";
import { leaveField } from "./undo";
import TrashDialog from "./TrashDialog.vue";

/** The commands that need no project, and the native menu that shows all commands. */
export function useProjectCommands(): void {
  useCommands([
    {
      id: "project.new",
      title: "New Project…",
      menu: "File",
      keys: "Mod+Shift+N",
      run: () => call("project.new", {}),
    },
    {
      id: "project.open",
      title: "Open Project…",
      menu: "File",
      keys: "Mod+O",
      run: () => call("project.open", {}),
    },
    {
      id: "project.openFolder",
      title: "Open a Folder…",
      menu: "File",
      run: () => call("folderLink.open", {}),
    },
    {
      id: "project.example",
      title: "Open the Example Project",
      menu: "Help",
      run: () => call("project.openExample", {}),
    },
  ]);
  onEvent("command", ({ id }) => {
    if (openDialogs.length === 0 || findCommand(id)?.worksInDialogs) void runCommand(id);
  });

  const entries = (): Parameters<typeof call<"app.setMenu">>[1]["commands"] =>
    commands.value.flatMap((command) => {
      const { id, title, menu, keys } = command;
      return menu
        ? { id, title, menu, keys: keys?.replace("Mod", "CmdOrCtrl"), enabled: isEnabled(command) }
        : [];
    });
  watch(
    () => JSON.stringify(entries()),
    () => call("app.setMenu", { commands: entries() }),
    { immediate: true },
  );
}

async function sendCopy(): Promise<void> {
  const file = await call("project.chooseCopy", {});
  if (!file) return;
  await flushEdits();
  await startJob("copy.project", { path: file.path }, { title: `Writing ${file.name}` }).result;
  showToast(`Saved ${file.name}, without history, Trash or this computer's paths`);
}

export function useWorkbenchCommands(): void {
  const tabs = useTabs();
  const enabled = (): boolean => tabs.active !== undefined;
  useCommands([
    {
      id: "palette",
      title: "Command Palette…",
      menu: "View",
      keys: "Mod+K",
      run() {
        void finishTyping();
        leaveField();
        return openDialog(CommandPalette, { offered: offeredNow() });
      },
    },
    { id: "project.sendCopy", title: "Send a Copy…", menu: "File", run: sendCopy },
    {
      id: "project.openBackup",
      title: "Open a Backup…",
      menu: "File",
      run: () => call("project.openBackup", {}),
    },
    {
      id: "trash",
      title: "Trash…",
      menu: "View",
      enabled: () => useItems().trash.length > 0,
      run: () => openDialog(TrashDialog, {}),
    },
    {
      id: "focus.switch",
      title: "Switch Between Sidebar and Tab",
      menu: "View",
      keys: "F6",
      run: switchFocus,
    },
    {
      id: "tab.next",
      title: "Next Tab",
      menu: "View",
      keys: "Ctrl+Tab",
      enabled,
      run: () => tabs.cycle(1),
    },
    {
      id: "tab.previous",
      title: "Previous Tab",
      menu: "View",
      keys: "Ctrl+Shift+Tab",
      enabled,
      run: () => tabs.cycle(-1),
    },
    {
      id: "tab.close",
      title: "Close Tab",
      menu: "View",
      keys: "Mod+W",
      enabled,
      run: () => tabs.dismiss(tabs.active!.id),
    },
    {
      id: "tab.closeAll",
      title: "Close All Tabs",
      menu: "View",
      enabled,
      run: () => tabs.dismiss(...tabs.all.map(({ id }) => id)),
    },
  ]);
  // What a toast offers is in the palette too, which is the short way to it by keyboard.
  useCommands(() =>
    toasts.flatMap((toast, index) =>
      toast.action
        ? {
            id: `toast.${index}`,
            title: `${toast.action.title}: ${toast.text}`,
            run: () => acceptToast(toast),
          }
        : [],
    ),
  );
}
