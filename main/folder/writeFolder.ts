import { createReadStream } from "node:fs";
import { ReckonError } from "../../core/base";
import { rethrowFor } from "../files/fileError";
import { ITEM_KINDS } from "../store/types";
import {
  agentSchema,
  type Export,
  manifestSchema,
  type Saved,
  setupSchema,
  spikingSchema,
  tableSchema,
  trainingSchema,
} from "./folderSchema";
import { jsonText } from "./jsonText";
import { BUILT, claimStem, contentFileOf, ENDINGS, filesOf, folded, MANIFEST } from "./layout";
import { fileKey, inputsOf, isFileKey, Lock, outputsOf, UNREAD } from "./lock";
import { modelText, reportText } from "./modelFiles";
import { type FolderItem, type FolderProject, isMade, keyOf, type Lazy, tidy } from "./project";
import { readManifest, readProject, stemsIn } from "./readFolder";
import { type Content, hashOf, Root } from "./root";
import { rowsText } from "./rowsFile";
import { sourceHashes } from "./sourceFiles";

/** Files, named from the folder. */
export interface FolderChanges {
  added: string[];
  changed: string[];
  removed: string[];
}

/** A file that turns out to have no content is not wanted. */
type Files = Map<string, Lazy<Content | undefined>>;

const SCHEMAS = {
  table: tableSchema,
  model: trainingSchema,
  ruleset: setupSchema,
  spiking: spikingSchema,
  agent: agentSchema,
};

const ATTRIBUTES = ".gitattributes";

interface WriteOptions {
  /** Touches no other files of items, and no other items' records in the lock. */
  only?: ReadonlySet<string>;
  /** In place of the project's order and states, and the folder's exports. */
  manifest?: { exports: Export[]; order: string[]; saved: Saved };
  onProgress?(fraction: number): void;
}

/** The project with its items' stems, the files that hold it, and those that items have now. */
export async function planFolder(
  root: Root,
  given: FolderProject,
): Promise<{ project: FolderProject; files: Files; earlier: string[] }> {
  const earlier = await itemFilesIn(root);
  const isNew = !root.has(MANIFEST);
  const inTheWay = isNew ? (earlier.at(0) ?? (await otherDataIn(root, given))) : undefined;
  if (inTheWay !== undefined) {
    throw new ReckonError(`The folder is no project's, and ${inTheWay} in it would be lost.`, {
      file: root.path,
      hint: "Choose an empty folder.",
    });
  }
  const project = { ...given, items: await withStems(given.items, root) };
  const files: Files = new Map();
  for (const [file, source] of project.copies ?? []) files.set(file, async () => bytesOf(source));
  for (const item of project.items) for (const entry of itemFiles(item)) files.set(...entry);
  return { project, files, earlier };
}

/**
 * Makes the folder hold this project and no other items. It touches only the files that differ, and
 * keeps the folder's exports and all that is not an item's.
 */
export async function writeFolder(
  path: string,
  given: FolderProject,
  { only, manifest, onProgress }: WriteOptions = {},
): Promise<FolderChanges> {
  const root = new Root(path);
  const isNew = !root.has(MANIFEST);
  const { project, earlier, ...plan } = await planFolder(root, given);
  const exports = isNew ? given.exports : (await readManifest(root)).exports;
  const top = tidy(manifest ?? { exports, order: project.items.map(keyOf), saved: project.saved });
  const mayTouch = (file: string): boolean => only?.has(file) ?? true;
  const all: Files = new Map([
    [MANIFEST, async () => jsonText(manifestSchema.parse(top))],
    ...plan.files,
  ]);
  const files = new Map([...all].filter(([file]) => mayTouch(file)));
  // Otherwise git on Windows changes the ends of lines, and with them every hash.
  if (isNew && !root.has(ATTRIBUTES)) await root.write(ATTRIBUTES, "* -text\n");

  const changes: FolderChanges = { added: [], changed: [], removed: [] };
  const wanted = new Set<string>();
  for (const [at, [file, make]] of [...files].entries()) {
    onProgress?.(at / files.size);
    const content = await make();
    if (content === undefined) continue;
    wanted.add(file);
    const before = await root.hash(file);
    if (before !== undefined && before === (await hashOf((await make())!))) continue;
    changes[before === undefined ? "added" : "changed"].push(file);
    await root.write(file, content);
  }
  changes.removed = earlier.filter((file) => mayTouch(file) && !wanted.has(file));
  for (const file of changes.removed) await root.remove(file);
  await recordMade(root, changes, project, mayTouch);
  return changes;
}

async function* bytesOf(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    rethrowFor(path)(error);
  }
}

/** A file that a source file's copy would replace. */
async function otherDataIn(root: Root, { copies }: FolderProject): Promise<string | undefined> {
  for (const [file, source] of copies ?? [])
    if (root.has(file) && (await root.hash(file)) !== (await hashOf(bytesOf(source)))) return file;
  return undefined;
}

async function itemFilesIn(root: Root): Promise<string[]> {
  const built = (await root.list(BUILT)).filter((file) => file.endsWith(ENDINGS.table.rows));
  const files = built.map((file) => `${BUILT}/${file}`);
  for (const kind of ITEM_KINDS)
    for (const stem of await stemsIn(root, kind))
      files.push(...Object.values(filesOf({ kind, stem })).filter((file) => root.has(file)));
  return files;
}

/** An item keeps the files that it has. No other takes those that are about to go. */
async function withStems(items: FolderItem[], root: Root): Promise<FolderItem[]> {
  const present = await readProject(root).catch((error: unknown) => {
    if (!(error instanceof ReckonError)) throw error;
  });
  const stems = new Map(present?.items.map((item) => [keyOf(item), item.stem!]));
  for (const kind of ITEM_KINDS) {
    const own = items.filter((item) => item.kind === kind);
    const taken = new Set(own.flatMap((item) => stems.get(keyOf(item)) ?? []).map(folded));
    const onDisk = await stemsIn(root, kind);
    for (const item of own.filter((each) => !stems.has(keyOf(each)))) {
      const stem = claimStem(item.name, taken);
      // Where case is ignored, the file under the old spelling is the same one.
      stems.set(keyOf(item), onDisk.find((each) => folded(each) === folded(stem)) ?? stem);
    }
  }
  return items.map((item) => ({ ...item, stem: stems.get(keyOf(item)) }));
}

function itemFiles(item: FolderItem): Files {
  const files: Files = new Map();
  const put = (file: string, text?: string): unknown => files.set(file, async () => text);
  const name = item.name === item.stem!.normalize("NFC") ? undefined : item.name;
  const spec = SCHEMAS[item.kind].parse({ ...item.spec, name });
  put(filesOf(item).spec, JSON.stringify(spec) === "{}" ? undefined : jsonText(spec));
  if (item.kind === "table") {
    put(filesOf(item).sql, item.sql);
    files.set(contentFileOf(item), async () => item.rows && rowsText(await item.rows()));
  } else if (item.kind === "model") {
    const { model, report, ...paths } = filesOf(item);
    files.set(model, async () => item.trained && modelText(await item.trained()));
    files.set(report, async () => {
      const trained = await item.trained?.();
      return trained?.run && reportText(trained);
    });
    for (const role of ["data", "test"] as const) {
      const rows = item.kept[role];
      files.set(paths[role], async () => rows && rowsText(await rows()));
    }
  } else if (item.kind === "ruleset") {
    const cases = item.cases.map(({ name, set, facts, expect, ...rest }) => ({
      name,
      ...tidy({ set, facts }),
      expect,
      ...Object.fromEntries(Object.entries(rest).sort(([a], [b]) => (a < b ? -1 : 1))),
    }));
    put(filesOf(item).text, item.text);
    put(filesOf(item).cases, cases.length > 0 ? jsonText(cases) : undefined);
  } else if (item.kind === "spiking") put(filesOf(item).text, item.text);
  return files;
}

/**
 * What was up to date in the project is so in the folder. A source file may have changed since it was
 * imported, so only a build vouches for that.
 */
async function recordMade(
  root: Root,
  changes: FolderChanges,
  given: FolderProject,
  mayTouch: (file: string) => boolean,
): Promise<void> {
  const project = await readProject(root);
  const lock = await Lock.read(root);
  const touched = new Set([...changes.added, ...changes.changed]);
  const entries = new Map(lock.entries);
  for (const key of entries.keys()) if (/^(table|model) /.test(key)) lock.entries.delete(key);
  for (const item of project.items) {
    if (item.kind !== "table" && item.kind !== "model") continue;
    const key = keyOf(item);
    const own = [contentFileOf(item), ...Object.values<string>(filesOf(item))];
    if (!own.some(mayTouch)) {
      if (entries.has(key)) lock.entries.set(key, entries.get(key)!);
      continue;
    }
    const from = await inputsOf(item, project, root);
    for (const input of given.items.find((each) => keyOf(each) === key)?.changed ?? [])
      from[input] = "changed";
    if (item.kind === "table" && item.spec.file !== undefined) {
      const isAsBuilt = ![contentFileOf(item), filesOf(item).spec].some((file) =>
        touched.has(file),
      );
      const asBuilt = Object.entries(entries.get(key)?.from ?? {}).filter(([key]) =>
        isFileKey(key),
      );
      if (!isMade(item))
        Object.assign(from, await sourceHashes(item.spec.file, root).catch(() => {}));
      else if (isAsBuilt && asBuilt.length > 0) Object.assign(from, Object.fromEntries(asBuilt));
      else from[fileKey(item.spec.file)] = UNREAD;
    }
    await lock.record(key, from, outputsOf(item));
  }
  await lock.save();
}
