import { existsSync } from "node:fs";
import { extname } from "node:path";
import { type BrowserWindow, dialog, type FileFilter } from "electron";

export async function askToOpen(
  frame: BrowserWindow,
  options: Electron.OpenDialogOptions,
): Promise<string | undefined> {
  return (await dialog.showOpenDialog(frame, options)).filePaths[0];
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
    defaultPath,
    filters,
    properties,
  });
  if (answer.canceled) return undefined;
  const extension = filters.at(0)?.extensions[0];
  if (extname(answer.filePath) !== "" || !extension) return answer.filePath;
  // Linux's dialog adds no extension, so it has not asked about replacing this file.
  const path = `${answer.filePath}.${extension}`;
  return existsSync(path) ? askToSave(frame, title, path, filters) : path;
}
