// Offers a project's backups to the user.
import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { app, type BrowserWindow, dialog } from "electron";
import { backupsOf, copyBackup, freePathBeside, listBackups } from "../store/backups";
import { storeError } from "../store/storeError";

export const backupRoot = (): string => join(app.getPath("userData"), "Backups");

/** Copies the chosen backup to beside the project, which stays as it is, and gives its path. */
export async function restoreBackup(
  frame: BrowserWindow,
  project: string,
  message: string,
): Promise<string | undefined> {
  const backups = listBackups(backupsOf(backupRoot(), project));
  if (backups.length === 0) return undefined;
  const target = freePathBeside(project, "restored");
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const { response } = await dialog.showMessageBox(frame, {
    type: "question",
    message,
    detail: `Open a backup as ${basename(target)}? ${basename(project)} stays as it is.`,
    buttons: [...backups.map(({ time }) => `As of ${when.format(time)}`), "Cancel"],
    cancelId: backups.length,
  });
  if (!backups[response]) return undefined;
  try {
    copyBackup(backups[response].path, target);
  } catch (error) {
    throw storeError(error, target);
  }
  return target;
}

export function forgetBackupsExcept(projects: string[]): void {
  const kept = projects.map((project) => backupsOf(backupRoot(), project));
  try {
    for (const name of readdirSync(backupRoot())) {
      const folder = join(backupRoot(), name);
      if (!kept.includes(folder)) rmSync(folder, { recursive: true, force: true });
    }
  } catch {
    // There are none yet, or the next opening removes them.
  }
}
