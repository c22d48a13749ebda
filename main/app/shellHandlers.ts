import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import { clipboard, dialog, type FileFilter, Notification } from "electron";
import { ReckonError } from "../../core/base/errors";
import { readText } from "../files/readText";
import { writeWhole } from "../files/writeWhole";
import type { shellCalls } from "../ipc/calls/shell";
import type { MainHandlers } from "../ipc/gateway";
import {
  allowReading,
  allowWriting,
  describePath,
  readablePath,
  writablePath,
} from "../ipc/grants";
import type { MainWindow } from "./mainWindow";
import { setMenu } from "./menu";
import { isProjectFile, type Workspace } from "./workspace";

const PROJECT_FILTERS = [{ name: "Reckon projects", extensions: ["reckon"] }];

/** Linux's desktops read markup, with links and pictures, in the body of a notification. */
const asText = (body: string): string =>
  process.platform === "linux" ? body.replaceAll("&", "&amp;").replaceAll("<", "&lt;") : body;

export function shellHandlers(
  window: MainWindow,
  workspace: Workspace,
): MainHandlers<typeof shellCalls> {
  async function askToOpen(options: Electron.OpenDialogOptions): Promise<string | undefined> {
    return (await dialog.showOpenDialog(window.frame, options)).filePaths[0];
  }

  async function askToSave(
    title: string,
    defaultPath: string,
    filters: FileFilter[],
  ): Promise<string> {
    const properties = ["createDirectory" as const, "showOverwriteConfirmation" as const];
    const answer = await dialog.showSaveDialog(window.frame, {
      title,
      defaultPath,
      filters,
      properties,
    });
    if (answer.canceled) return "";
    const extension = filters.at(0)?.extensions[0];
    if (extname(answer.filePath) !== "" || !extension) return answer.filePath;
    // Linux's dialog adds no extension, so it has not asked about replacing this file.
    const path = `${answer.filePath}.${extension}`;
    return existsSync(path) ? askToSave(title, path, filters) : path;
  }

  return {
    "app.start": () => workspace.start(),
    "app.flushed": ({ failure }) => window.flushed(failure),
    "app.setMenu": ({ commands }) => setMenu(commands, window, workspace),
    "app.copy": ({ text }) => clipboard.writeText(text),
    "app.paste": () => clipboard.readText(),
    "app.notify": ({ title, body }) => new Notification({ title, body: asText(body) }).show(),

    async "project.new"() {
      const chosen = await askToSave("New Project", "Untitled.reckon", PROJECT_FILTERS);
      if (!chosen) return;
      const path = isProjectFile(chosen) ? chosen : `${chosen}.reckon`;
      if (statSync(path, { throwIfNoEntry: false })?.size) {
        const hint = "Reckon never replaces a project. Choose another name, or open this one.";
        throw new ReckonError("This file exists already.", { file: path, hint });
      }
      await workspace.open(path, { create: true });
    },
    async "project.open"({ path }) {
      path ??= await askToOpen({ title: "Open Project", filters: PROJECT_FILTERS });
      if (path) await workspace.open(path);
    },
    "project.openExample": () => workspace.openExample(),

    async "files.chooseOpen"({ title, filters }) {
      const anyFile = { name: "All files", extensions: ["*"] };
      const path = await askToOpen({ title, filters: [...filters, anyFile] });
      return path ? allowReading(path) : null;
    },
    async "files.chooseSave"({ title, name, filters }) {
      const path = await askToSave(title, name.replace(/[\\/:*?"<>|]/g, "_"), filters);
      return path ? allowWriting(path) : null;
    },
    async "files.chooseFolder"({ title }) {
      const path = await askToOpen({ title, properties: ["openDirectory", "createDirectory"] });
      return path ? allowWriting(path) : null;
    },
    async "files.confirm"({ path, write }) {
      const [allowed, allow] = write ? [writablePath, allowWriting] : [readablePath, allowReading];
      if (allowed.safeParse(path).success) return allow(path);
      const { response } = await dialog.showMessageBox(window.frame, {
        type: "question",
        message: `Let this project ${write ? "write to" : "read"} a file?`,
        detail: await describePath(path),
        buttons: [write ? "Write to the File" : "Read the File", "Cancel"],
        defaultId: write ? 1 : 0,
        cancelId: 1,
      });
      return response === 0 ? allow(path) : null;
    },
    "files.readText": ({ path }) => readText(path),
    "files.write": ({ path, content }) => writeWhole(path, content),
  };
}
