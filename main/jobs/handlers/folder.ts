import { exportsOf, madeExports } from "../../folder/sync/folderExports";
import { takeChanges } from "../../folder/sync/takeChanges";
import { writeChanges } from "../../folder/sync/writeChanges";
import type { folderCalls } from "../../ipc/calls/folder";
import type { Handlers } from "../context";

export const folderHandlers: Handlers<typeof folderCalls> = {
  "folder.write": (request, context) => writeChanges(context, request, context.progress),
  "folder.take": (request, context) => takeChanges(context, request, context.progress),
  async "folder.build"({ path, plugins }, { signal }) {
    const { buildFolder } = await import("../../folder/build/buildFolder");
    return buildFolder(path, { plugins, signal });
  },
  async "folder.exports"({ path }, { store }) {
    const present = await exportsOf(store, path);
    return { present, made: await madeExports(store, present) };
  },
};
