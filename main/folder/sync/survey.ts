// Which side has changed each part, since a project and its folder last met.
import * as z from "zod";
import { ReckonError } from "../../../core/base";
import type { Context } from "../../jobs/handlers/steps/making";
import { FOLDER_BASE } from "../../store/fileLinkSchema";
import type { StoreClient } from "../../store/protocol";
import { fromStore } from "../fromStore";
import { builtRowsOf, filesOf, MANIFEST } from "../layout";
import { type FolderItem, type FolderProject, keyOf } from "../project";
import { readFolder } from "../readFolder";
import { hashOf, Root } from "../root";
import { planFolder } from "../writeFolder";

/** The hashes of a file as the project would write it, and as the folder has it. */
const sidesSchema = z.object({ mine: z.string().optional(), theirs: z.string().optional() });
type Sides = z.output<typeof sidesSchema>;

const baseSchema = z.object({
  /** The hash of the folder's path. */
  of: z.string(),
  files: z.array(z.tuple([z.string(), sidesSchema])),
  /** The id of the item that had each key. */
  ids: z.array(z.tuple([z.string(), z.int()])),
  /** The ids of the items that were taken in with a recipe that had not made them. */
  unbuilt: z.array(z.int()),
});

/** Files that are written, or taken in, together or not at all. */
export interface Part {
  /** Of its item. A copy of a source file has none, and nor has the manifest. */
  key?: string;
  files: Map<string, Sides>;
  /** The files that the project has changed, and those that changed outside. */
  mine: string[];
  theirs: string[];
}

export interface Survey {
  path: string;
  project: FolderProject;
  /** Empty if it is new, or has a `fault`. */
  folder: FolderProject;
  fault?: ReckonError;
  isNew: boolean;
  parts: Part[];
  /** For `saveBase`. What is equal on both sides is in it already. */
  base: Map<string, Sides>;
  ids: Map<string, number>;
  unbuilt: Set<number>;
}

export interface FolderRequest {
  path: string;
  /** The source files that may be copied into it. */
  copied: readonly string[];
}

/** The folder's items. One that has no manifest yet has none. */
const itemsOf = async (path: string): Promise<FolderProject> =>
  new Root(path).has(MANIFEST) ? readFolder(path) : { items: [] };

export async function readBase(store: StoreClient): Promise<z.output<typeof baseSchema>> {
  const stored = baseSchema.safeParse(await store.getState(null, FOLDER_BASE)).data;
  return stored ?? { of: "", files: [], ids: [], unbuilt: [] };
}

export async function saveBase(
  store: StoreClient,
  { path, base, ids, unbuilt }: Survey,
): Promise<void> {
  const files = [...base].filter(([, { mine, theirs }]) => mine ?? theirs);
  await store.setState(null, FOLDER_BASE, {
    of: await hashOf(path),
    files,
    ids: [...ids],
    unbuilt: [...unbuilt],
  });
}

export async function survey(
  context: Context,
  { path, copied }: FolderRequest,
  onProgress: (fraction: number) => void,
): Promise<Survey> {
  const root = new Root(path);
  const isNew = !root.has(MANIFEST);
  const { project, files, earlier } = await planFolder(
    root,
    await fromStore(context, path, copied),
  );
  let fault: ReckonError | undefined;
  const folder = await itemsOf(path).catch((error: unknown): FolderProject => {
    if (!(error instanceof ReckonError)) throw error;
    fault = error;
    return { items: [] };
  });

  const now = new Map<string, Sides>();
  const names = new Set([...files.keys(), ...earlier]);
  for (const file of names) {
    onProgress(now.size / names.size);
    const content = await files.get(file)?.();
    const mine = content === undefined ? undefined : await hashOf(content);
    now.set(file, { mine, theirs: await root.hash(file) });
  }
  // The rest of the manifest is merged, and never clashes.
  const [mine, theirs] = await Promise.all(
    [project, folder].map(({ saved = {} }) =>
      Object.keys(saved).length > 0 ? hashOf(JSON.stringify(saved)) : undefined,
    ),
  );
  if (!fault) now.set(MANIFEST, { mine, theirs });

  const stored = await readBase(context.store);
  const base = new Map(!isNew && stored.of === (await hashOf(path)) ? stored.files : []);
  for (const file of base.keys()) if (!now.has(file) && file !== MANIFEST) base.delete(file);
  for (const [file, sides] of now) if (sides.mine === sides.theirs) base.set(file, sides);

  const parts: Part[] = [];
  function add(own: string[], key?: string): void {
    const sides = new Map(own.flatMap((file) => (now.has(file) ? [[file, now.get(file)!]] : [])));
    const changed = (side: keyof Sides): string[] =>
      [...sides].flatMap(([file, each]) => (each[side] === base.get(file)?.[side] ? [] : file));
    parts.push({ key, files: sides, mine: changed("mine"), theirs: changed("theirs") });
    for (const file of own) now.delete(file);
  }
  for (const item of [...project.items, ...folder.items]) {
    // A ruleset's text, cases and set-up change on their own, for as long as both sides have it.
    const text = item.kind === "ruleset" ? now.get(filesOf(item).text) : undefined;
    if (text?.mine && text.theirs) for (const file of allFilesOf(item)) add([file], keyOf(item));
    else add(allFilesOf(item), keyOf(item));
  }
  for (const file of [...now.keys()]) add([file]);
  return {
    path,
    project,
    folder,
    fault,
    isNew,
    parts,
    base,
    ids: new Map(stored.ids),
    unbuilt: new Set(stored.unbuilt),
  };
}

const allFilesOf = (item: FolderItem): string[] => [
  ...Object.values<string>(filesOf(item)),
  ...(item.kind === "table" ? [builtRowsOf(item)] : []),
];
