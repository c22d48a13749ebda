// `reckon.lock` has, for each thing that was made, the hashes of what went in and of what came out.
import * as z from "zod";
import { tryParseJson } from "../../core/base";
import { jsonText } from "./jsonText";
import { contentFileOf, filesOf, LOCK } from "./layout";
import { needsOf } from "./needs";
import { type FolderItem, type FolderProject, itemIn, keyOf, type Reference } from "./project";
import { hashOf, type Root } from "./root";

/** By "recipe", the key of an item, or "file PATH". What does not exist has none. */
export type Hashes = Record<string, string | undefined>;

export const RECIPE = "recipe";
export const PLUGINS = "plugins";
/** In place of the hash of a source file that no build has read. */
export const UNREAD = "unread";
export const fileKey = (file: string): string => `file ${file}`;
export const isFileKey = (key: string): boolean => key.startsWith(fileKey(""));

const hashes = z.record(z.string(), z.string());
const made = z.record(z.string().regex(/^(built|exports|tables|models)\/[^/\\]+$/), z.string());
const lockSchema = z.record(z.string(), z.object({ from: hashes, files: made }));

export class Lock {
  #text: string;

  private constructor(
    private readonly root: Root,
    readonly entries: Map<string, { from: Hashes; files: Hashes }>,
  ) {
    this.#text = this.#write();
  }

  /** Of one that cannot be read, as after a merge, nothing is up to date. */
  static async read(root: Root): Promise<Lock> {
    const json = root.has(LOCK) ? tryParseJson(await root.text(LOCK)) : {};
    return new Lock(root, new Map(Object.entries(lockSchema.safeParse(json).data ?? {})));
  }

  /** The keys of those inputs that differ from when `key` was made. */
  changedInputs(key: string, now: Hashes): string[] {
    const then = this.entries.get(key)?.from ?? {};
    return Object.keys({ ...now, ...then }).filter((input) => now[input] !== then[input]);
  }

  /** Without its source files, if there is no record of what they were. */
  knownChanges(key: string, now: Hashes): string[] {
    const isUnread = Object.values(this.entries.get(key)?.from ?? {}).includes(UNREAD);
    return this.changedInputs(key, now).filter((input) => !isUnread || !isFileKey(input));
  }

  /** Those that `key` made, and that are gone or were edited. */
  async changedFiles(key: string): Promise<string[]> {
    const changed: string[] = [];
    for (const [file, hash] of Object.entries(this.entries.get(key)?.files ?? {}))
      if ((await this.root.hash(file)) !== hash) changed.push(file);
    return changed;
  }

  async record(key: string, from: Hashes, made: string[]): Promise<void> {
    const files: Hashes = {};
    for (const file of made) files[file] = await this.root.hash(file);
    this.entries.set(key, { from, files });
  }

  async save(): Promise<void> {
    const text = this.#write();
    if (text !== this.#text) await this.root.write(LOCK, (this.#text = text));
  }

  #write(): string {
    return jsonText(Object.fromEntries([...this.entries].sort(([a], [b]) => (a < b ? -1 : 1))));
  }
}

export async function hashesOf(
  used: readonly Reference[],
  project: FolderProject,
  root: Root,
): Promise<Hashes> {
  const found: Hashes = {};
  for (const each of used) {
    const item = itemIn(project, each.kind, each.name);
    found[keyOf(each)] = item && (await root.hash(contentFileOf(item)));
  }
  return found;
}

/** All that a table or a model is made from, but for a source file. */
export async function inputsOf(
  item: FolderItem,
  project: FolderProject,
  root: Root,
): Promise<Hashes> {
  const recipe = [{ ...item.spec, saved: undefined }, item.kind === "table" && item.sql];
  return {
    [RECIPE]: await hashOf(JSON.stringify(recipe)),
    ...(await hashesOf(needsOf(item, project), project, root)),
  };
}

export function outputsOf(item: FolderItem): string[] {
  return [contentFileOf(item), ...(item.kind === "model" ? [filesOf(item).report] : [])];
}
