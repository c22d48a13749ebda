import { shallowReactive } from "vue";
import type { StoredNode } from "../../../../core/agents";
import type { InputOf } from "../../../../main/ipc/define";
import type { WorkCalls } from "../../../../main/ipc/contract";
import type { ChosenFile } from "../../../../main/ipc/grants";
import { call, plainCopy } from "../../../ipc/gateway";

/** The files that the user has chosen or allowed. Others are not opened to look at their rows. */
export const readableFiles = shallowReactive(new Set<string>());

/** The path of the file that a node follows, if it follows one. */
export function followedBy({ settings, item }: StoredNode): string | undefined {
  return (settings.type === "source" && item === null && settings.file) || undefined;
}

/** What to ask for to see the first rows of a node's file, if the window may. */
export function previewRequest(node: StoredNode): InputOf<WorkCalls["agents.preview"]> | undefined {
  const path = followedBy(node);
  const { settings } = node;
  if (!path || !readableFiles.has(path) || settings.type !== "source") return undefined;
  return { path, log: settings.log, read: plainCopy(settings.read ?? {}) };
}

export async function chooseFileToFollow(): Promise<ChosenFile | undefined> {
  // Logs have all sorts of names: syslog, app.log.1, nohup.out.
  const filters = [{ name: "All files", extensions: ["*"] }];
  const file = await call("files.chooseOpen", { title: "Choose a log to watch", filters });
  if (file) readableFiles.add(file.path);
  return file ?? undefined;
}
