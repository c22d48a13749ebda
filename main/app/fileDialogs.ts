import { existsSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { app, type BrowserWindow, dialog, type FileFilter } from "electron";
import { readPreferences, updatePreferences } from "./preferences";

/** From Electron 43, a dialog without a folder starts in Downloads every time. */
function lastFolder(): string {
  const { folder } = readPreferences();
  return existsSync(folder) ? folder : app.getPath("documents");
}

function noteFolder(path: string): string {
  updatePreferences({ folder: dirname(path) });
  return path;
}

export const asFileName = (name: string): string => name.replace(/[\\/:*?"<>|]/g, "_");

export async function askToOpen(
  frame: BrowserWindow,
  options: Electron.OpenDialogOptions,
): Promise<string | undefined> {
  const { filePaths } = await dialog.showOpenDialog(frame, {
    defaultPath: lastFolder(),
    ...options,
  });
  return filePaths.map(noteFolder).at(0);
}

export async function askToSave(
  frame: BrowserWindow,
  title: string,
  defaultPath: string,
  filters: FileFilter[],
): Promise<string | undefined> {
  const properties = ["createDirectory" as const, "showOverwriteConfirmation" as const];
  const answer = await dialog.showSaveDialog(frame, {
    title,
    defaultPath: resolve(lastFolder(), defaultPath),
    filters,
    properties,
  });
  if (answer.canceled) return undefined;
  noteFolder(answer.filePath);
  const extension = filters.at(0)?.extensions[0];
  if (extname(answer.filePath) !== "" || !extension) return answer.filePath;
  // Linux's dialog adds no extension, so it has not asked about replacing this file.
  const path = `${answer.filePath}.${extension}`;
  return existsSync(path) ? askToSave(frame, title, path, filters) : path;
}
