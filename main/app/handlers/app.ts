import { clipboard, Notification } from "electron";
import type { appCalls } from "../../ipc/calls/shell";
import type { MainHandlers } from "../../ipc/gateway";
import type { MainWindow } from "../mainWindow";
import { chooseOwnEntry, ownEntries, setMenu } from "../menu";
import type { Workspace } from "../workspace";

/** Linux's desktops read markup, with links and pictures, in the body of a notification. */
const asText = (body: string): string =>
  process.platform === "linux" ? body.replaceAll("&", "&amp;").replaceAll("<", "&lt;") : body;

export function appHandlers(
  window: MainWindow,
  workspace: Workspace,
): MainHandlers<typeof appCalls> {
  return {
    "app.start": () => workspace.start(),
    "app.flushed": ({ failure, running }) => window.flushed(failure, running),
    "app.setMenu": ({ commands }) => setMenu(commands, window, workspace),
    "app.menuEntries": () => [...ownEntries().keys()],
    "app.chooseMenuEntry": ({ title }) => chooseOwnEntry(title, window),
    "app.copy": ({ text }) => clipboard.writeText(text),
    "app.paste": () => clipboard.readText(),
    "app.notify": ({ title, body }) => new Notification({ title, body: asText(body) }).show(),
  };
}
