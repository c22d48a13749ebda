// A project's folder, and the files that may be copied there, are kept in the user's settings and
// never in the project, which could lie.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type BrowserWindow, dialog } from "electron";
import { countOf, ReckonError } from "../../../core/base";
import { isWithin } from "../../files/agents/confine";
import { MANIFEST } from "../../folder/layout";
import type { folderLinkCalls } from "../../ipc/calls/folder";
import type { MainHandlers } from "../../ipc/gateway";
import { allowReading, allowWriting, describePath, followLinks } from "../../ipc/grants";
import { FOLDER_LINK } from "../../store/fileLinkSchema";
import { askToOpen } from "../fileDialogs";
import { type Preferences, readPreferences, updatePreferences } from "../preferences";
import type { Workspace } from "../workspace";
import { askForNewProject } from "./project";

const MOST_REMEMBERED = 100;
const MOST_ASKED_AT_ONCE = 12;

type Link = Preferences["folders"][number];

const realPathOf = (path: string): Promise<string> => followLinks(path).catch(() => path);

export function folderHandlers(
  frame: BrowserWindow,
  workspace: Workspace,
): MainHandlers<typeof folderLinkCalls> {
  /** Between choosing a folder to open and the start of its project's page. */
  let opening: { project: string; path: string } | undefined;
  /** About a folder that is not the project's until it has been written. */
  let answers: Pick<Link, "project" | "path" | "sources"> | undefined;

  async function current(): Promise<Link | undefined> {
    const id = await workspace.store.getState(null, FOLDER_LINK);
    const link = readPreferences().folders.find(
      (each) => each.id === id && workspace.isOpen(each.project),
    );
    return link && (await realPathOf(link.path)) === link.real ? link : undefined;
  }

  async function answersFor(path: string): Promise<Link["sources"]> {
    const known = [answers, await current()];
    return (
      known.find((each) => each?.path === path && workspace.isOpen(each.project))?.sources ?? []
    );
  }

  async function keep(path: string): Promise<void> {
    const id = (await current())?.id ?? crypto.randomUUID();
    const [real, sources] = [await realPathOf(path), await answersFor(path)];
    const others = readPreferences().folders.filter(({ project }) => !workspace.isOpen(project));
    const folders = [{ project: workspace.path, id, path, real, sources }, ...others];
    updatePreferences({ folders: folders.slice(0, MOST_REMEMBERED) });
    await workspace.store.setState(null, FOLDER_LINK, id);
  }

  /** Undefined for Cancel. */
  async function mayCopy(files: string[]): Promise<boolean | undefined> {
    const paths = await Promise.all(files.map(describePath));
    const { response } = await dialog.showMessageBox(frame, {
      type: "question",
      message: `Copy ${countOf(files.length, "source file")} into the folder?`,
      detail: `With its file, a build can make a table again. Without, the folder keeps the table's rows as they are.\n\n${paths.join("\n")}`,
      buttons: ["Copy", "Keep Only the Rows", "Cancel"],
      defaultId: 2,
      cancelId: 2,
    });
    return [true, false][response];
  }

  return {
    async "folderLink.open"() {
      const path = await askToOpen(frame, {
        title: "Open a Folder",
        properties: ["openDirectory"],
      });
      if (!path) return;
      if (!existsSync(join(path, MANIFEST))) {
        const hint = "Choose a folder that a project was written to.";
        throw new ReckonError(`This folder has no ${MANIFEST}.`, { file: path, hint });
      }
      const title = "Where to Keep the Project and Its History";
      const project = await askForNewProject(frame, title, `${path}.reckon`);
      if (!project) return;
      opening = { project, path };
      try {
        await workspace.open(project, { create: true });
      } finally {
        if (!workspace.isOpen(project)) opening = undefined;
      }
    },
    async "folderLink.current"() {
      const fresh = opening && workspace.isOpen(opening.project) ? opening.path : undefined;
      if (fresh) {
        opening = undefined;
        await keep(fresh);
      }
      const link = await current();
      return link ? { ...allowWriting(link.path), isFresh: fresh !== undefined } : null;
    },
    "folderLink.keep": ({ path }) => keep(path),
    async "folderLink.sources"({ path, asks }) {
      const { items, files } = await workspace.store.lineage();
      const tables = items.flatMap(({ id, kind }) => (kind === "table" ? id : []));
      const named = files.flatMap((file) => (tables.includes(file.user) ? file.path : []));
      const outside = [...new Set(named)].filter((file) => !isWithin(path, file));
      const sources: Link["sources"] = [];
      for (const source of await answersFor(path)) {
        const isAsAllowed = !source.real || source.real === (await realPathOf(source.path));
        if (isAsAllowed) sources.push(source);
      }
      const unasked = outside.filter((file) => !sources.some((each) => each.path === file));
      while (asks && unasked.length > 0) {
        const some = unasked.splice(0, MOST_ASKED_AT_ONCE);
        const isAllowed = await mayCopy(some);
        if (isAllowed === undefined) return null;
        for (const file of some)
          sources.push({ path: file, real: isAllowed ? await realPathOf(file) : null });
      }
      answers = { project: workspace.path, path, sources };
      const copied = sources.filter((each) => each.real && outside.includes(each.path));
      return copied.map((each) => allowReading(each.path).path);
    },
  };
}
