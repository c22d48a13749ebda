import { statSync } from "node:fs";
import type { BrowserWindow } from "electron";
import { ReckonError } from "../../../core/base";
import type { projectCalls } from "../../ipc/calls/shell";
import type { MainHandlers } from "../../ipc/gateway";
import { allowWriting } from "../../ipc/grants";
import { askToOpen, askToSave } from "../fileDialogs";
import { isProjectFile, type Workspace } from "../workspace";

const PROJECT_FILTERS = [{ name: "Reckon projects", extensions: ["reckon"] }];

export async function askForNewProject(
  frame: BrowserWindow,
  title: string,
  defaultPath: string,
): Promise<string | undefined> {
  const chosen = await askToSave(frame, title, defaultPath, PROJECT_FILTERS);
  if (!chosen) return undefined;
  const path = isProjectFile(chosen) ? chosen : `${chosen}.reckon`;
  if (statSync(path, { throwIfNoEntry: false })?.size) {
    const hint = "Reckon never replaces a project. Choose another name, or open this one.";
    throw new ReckonError("This file exists already.", { file: path, hint });
  }
  return path;
}

export function projectHandlers(
  frame: BrowserWindow,
  workspace: Workspace,
): MainHandlers<typeof projectCalls> {
  return {
    async "project.new"() {
      const path = await askForNewProject(frame, "New Project", "Untitled.reckon");
      if (path) await workspace.open(path, { create: true });
    },
    async "project.open"({ path }) {
      path ??= await askToOpen(frame, { title: "Open Project", filters: PROJECT_FILTERS });
      if (path) await workspace.open(path);
    },
    async "project.chooseOther"({ title }) {
      const path = await askToOpen(frame, { title, buttonLabel: "Copy", filters: PROJECT_FILTERS });
      if (!path) return null;
      if (!workspace.isOpen(path)) return allowWriting(path);
      const hint = "Choose another project. To copy within this one, use Duplicate.";
      throw new ReckonError("This is the project that is open.", { file: path, hint });
    },
    async "project.chooseCopy"() {
      const path = await askToSave(frame, "Send a Copy", "Copy.reckon", PROJECT_FILTERS);
      if (!path) return null;
      if (!workspace.isOpen(path)) return allowWriting(path);
      const hint = "Choose another name for the copy.";
      throw new ReckonError("This is the project that is open.", { file: path, hint });
    },
    "project.openBackup": () => workspace.openBackup(),
    "project.openExample": () => workspace.openExample(),
  };
}
