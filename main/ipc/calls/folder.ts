import * as z from "zod";
import type { BuildResult } from "../../folder/build/buildFolder";
import type { Export } from "../../folder/folderSchema";
import type { Taken } from "../../folder/sync/takeChanges";
import type { Written } from "../../folder/sync/writeChanges";
import { call } from "../define";
import { type ChosenFile, readablePath, writablePath } from "../grants";

const request = { path: writablePath, copied: z.array(readablePath) };
const names = z.array(z.string());

/** Which folder is the open project's. */
export const folderLinkCalls = {
  /** Asks for a folder and for a new project, and opens that. Its page is to take the folder in. */
  "folderLink.open": call({}).returns(),
  /** `isFresh` is true once, after `folderLink.open`. */
  "folderLink.current": call({}).returns<(ChosenFile & { isFresh: boolean }) | null>(),
  /** Makes it the project's folder, with the answers that were given about its source files. */
  "folderLink.keep": call({ path: writablePath }).returns(),
  /** The source files that may be copied there. `asks` about new ones, and gives null for Cancel. */
  "folderLink.sources": call({ path: writablePath, asks: z.boolean() }).returns<string[] | null>(),
};

export const folderCalls = {
  "folder.write": call({
    ...request,
    over: z.string().optional(),
    exports: z.object({ add: names, drop: names }).optional(),
  }).returns<Written, number>(),
  "folder.take": call({ ...request, takesPart: z.boolean().optional() }).returns<Taken, number>(),
  "folder.build": call({
    path: writablePath,
    plugins: z.array(readablePath),
  }).returns<BuildResult>(),
  /** The folder's own, and others that were made in the window. */
  "folder.exports": call({ path: writablePath }).returns<{ present: Export[]; made: Export[] }>(),
};
