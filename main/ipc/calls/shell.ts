import * as z from "zod";
import type { Notice } from "../../../core/base";
import { call } from "../define";
import { type ChosenFile, readablePath, writablePath } from "../grants";

export interface ProjectInfo {
  path: string;
  name: string;
  isExample: boolean;
}

export interface Startup {
  project: ProjectInfo | null;
  /** Files that the app was asked to open before the window was ready. */
  files: ChosenFile[];
  faults: Notice[];
}

const text = z.string().max(1000);
const filters = z.array(z.object({ name: text, extensions: z.array(text) }));

const menuCommand = z.object({
  id: text,
  title: text,
  menu: z.enum(["File", "Edit", "View", "Run", "Help"]),
  /** An Electron accelerator. */
  keys: z
    .string()
    .regex(/^[\x21-\x7e]{1,40}$/)
    .optional(),
  enabled: z.boolean(),
});
export type MenuCommand = z.output<typeof menuCommand>;

export const appCalls = {
  "app.start": call({}).returns<Startup>(),
  /** The answer to a `flush` event: the window's pending edits are saved, or `failure` says why not. */
  "app.flushed": call({
    failure: z.string().optional(),
    /** The agents that leaving would stop. */
    running: z.array(z.string()).optional(),
  }).returns(),
  "app.setMenu": call({ commands: z.array(menuCommand).max(300) }).returns(),
  /** The titles of the menu's entries that main carries out itself, such as "Theme: Dark". */
  "app.menuEntries": call({}).returns<string[]>(),
  "app.chooseMenuEntry": call({ title: z.string() }).returns(),
  "app.copy": call({ text: z.string() }).returns(),
  "app.paste": call({}).returns<string>(),
  "app.notify": call({ title: text, body: text }).returns(),
};

export const projectCalls = {
  "project.new": call({}).returns(),
  /** Without a path, asks for one. */
  "project.open": call({ path: readablePath.or(writablePath).optional() }).returns(),
  /** A project to copy into. */
  "project.chooseOther": call({ title: z.string().max(300) }).returns<ChosenFile | null>(),
  /** Where to write a copy of the open project. */
  "project.chooseCopy": call({}).returns<ChosenFile | null>(),
  "project.openBackup": call({}).returns(),
  "project.openExample": call({}).returns(),
};

/** A dialog that the user cancels gives null. */
export const fileCalls = {
  "files.chooseOpen": call({ title: text, filters }).returns<ChosenFile | null>(),
  "files.chooseSave": call({ title: text, name: text, filters }).returns<ChosenFile | null>(),
  "files.chooseFolder": call({ title: text }).returns<ChosenFile | null>(),
  /** Asks before using a path that the project names: it may be a stranger's project. */
  "files.confirm": call({
    path: z.string().max(4096),
    write: z.boolean().optional(),
  }).returns<ChosenFile | null>(),
  /** With a notice if its encoding had to be guessed. */
  /** Enough of a text file to tell what it holds. */
  "files.readStart": call({ path: readablePath }).returns<string>(),
  "files.readText": call({ path: readablePath }).returns<string>(),
  "files.write": call({
    path: writablePath,
    content: z.union([z.string(), z.instanceof(Uint8Array)]),
  }).returns(),
};
