import { basename, dirname } from "node:path";
import {
  app,
  Menu,
  type MenuItem,
  type MenuItemConstructorOptions as Entry,
  nativeTheme,
} from "electron";
import type { MenuCommand } from "../ipc/calls/shell";
import type { MainWindow } from "./mainWindow";
import { type Preferences, readPreferences, updatePreferences } from "./preferences";
import type { Workspace } from "./workspace";

const SEPARATOR: Entry = { type: "separator" };
const THEMES: [Preferences["theme"], string][] = [
  ["system", "Follow the System"],
  ["light", "Light"],
  ["dark", "Dark"],
];

/** The native menu: the page's commands among the entries that only main can carry out. */
export function setMenu(commands: MenuCommand[], window: MainWindow, workspace: Workspace): void {
  const { recent, theme } = readPreferences();
  const literal = (label: string): string => label.replaceAll("&", "&&");
  const entriesOf = (menu: MenuCommand["menu"]): Entry[] =>
    commands
      .filter((command) => command.menu === menu)
      .map(({ id, title, keys, enabled }) => ({
        id,
        label: literal(title),
        enabled,
        accelerator: keys,
        registerAccelerator: false, // the page handles the keys; the menu only shows them
        click: () => window.send({ type: "command", id }),
      }));
  const recentEntries = recent.map((path): Entry => ({
    label: literal(`${basename(path)} – ${dirname(path)}`),
    click: () => void workspace.openFiles([path]),
  }));
  const themeEntries = THEMES.map(([value, label]): Entry => ({
    label,
    type: "radio",
    checked: value === theme,
    click: () => updatePreferences({ theme: (nativeTheme.themeSource = value) }),
  }));
  const roles = (...names: Entry["role"][]): Entry[] => names.map((role) => ({ role }));
  const menu = (label: string, ...groups: Entry[][]): Entry => {
    const filled = groups.filter((group) => group.length > 0);
    const submenu = filled.flatMap((group) => [SEPARATOR, ...group]).slice(1);
    return { label, submenu, visible: submenu.length > 0 };
  };
  const edits = entriesOf("Edit");
  const isTravel = ({ id }: Entry): boolean => id === "undo" || id === "redo";

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(process.platform === "darwin" ? roles("appMenu") : []),
      menu(
        "&File",
        entriesOf("File"),
        [{ label: "Open Recent", submenu: recentEntries }],
        roles("quit"),
      ),
      menu(
        "&Edit",
        edits.filter(isTravel),
        roles("cut", "copy", "paste", "selectAll"),
        edits.filter((entry) => !isTravel(entry)),
      ),
      menu(
        "&View",
        entriesOf("View"),
        [{ label: "Theme", submenu: themeEntries }],
        roles("zoomIn", "zoomOut", "resetZoom"),
        // The usual key for full screen, F11, belongs to the debugger.
        [
          {
            label: "Full Screen",
            click: () => window.frame.setFullScreen(!window.frame.isFullScreen()),
          },
        ],
        app.isPackaged ? [] : [{ role: "toggleDevTools", accelerator: "CmdOrCtrl+Alt+Shift+I" }],
      ),
      menu("&Run", entriesOf("Run")),
      menu("&Help", entriesOf("Help"), roles("about")),
    ]),
  );
}

/** The entries that are not the page's commands, by the titles that the palette gives them. */
export function ownEntries(): Map<string, MenuItem> {
  const within = ({ submenu }: MenuItem, topic: string): [string, MenuItem][] =>
    (submenu?.items ?? []).flatMap((entry): [string, MenuItem][] => {
      const title = topic + entry.label.replaceAll("&&", "&");
      if (entry.submenu) return within(entry, `${title}: `);
      return entry.id || entry.type === "separator" ? [] : [[title, entry]];
    });
  return new Map(Menu.getApplicationMenu()?.items.flatMap((menu) => within(menu, "")));
}

export function chooseOwnEntry(title: string, { frame }: MainWindow): void {
  ownEntries().get(title)?.click(undefined, frame, frame.webContents);
}
