// Takes into a project what changed in its folder. To open a folder is to do so in an empty project.
import type { Notice } from "../../../core/base";
import type { Context } from "../../jobs/handlers/steps/making";
import { intoStore, notBuilt } from "../intoStore";
import { filesOf, MANIFEST } from "../layout";
import { needsOf } from "../needs";
import { type FolderItem, itemIn, keyOf } from "../project";
import { readManifest } from "../readFolder";
import { Root } from "../root";
import { type FolderRequest, type Part, saveBase, survey, type Survey } from "./survey";

export interface Taken {
  /** The names of items. */
  taken: string[];
  trashed: string[];
  /** Copies of the project's own side, of items that changed on both. */
  copies: string[];
  /** Unless the request `takesPart`, nothing is taken while there are any. */
  unbuilt: Notice[];
}

export async function takeChanges(
  context: Context,
  request: FolderRequest & { takesPart?: boolean },
  onProgress: (fraction: number) => void,
): Promise<Taken> {
  const { store } = context;
  await readManifest(new Root(request.path));
  const found = await survey(context, request, (fraction) => onProgress(fraction / 4));
  const { folder, parts, base, ids } = found;
  if (found.fault) throw found.fault;
  const present = new Map((await store.listItems()).map((item) => [keyOf(item), item]));
  const theirs = new Map(folder.items.map((item) => [keyOf(item), item]));

  const due = new Set(parts.filter((part) => part.key && part.theirs.length > 0));
  const keysOf = (some: Iterable<Part>): Set<string> => new Set([...some].map(({ key }) => key!));
  const unbuilt = new Map(
    [...keysOf(due)].flatMap((key) => {
      const why = theirs.has(key) && notBuilt(theirs.get(key)!);
      return why ? [[key, why] as const] : [];
    }),
  );
  const result: Taken = { taken: [], trashed: [], copies: [], unbuilt: [...unbuilt.values()] };
  if (unbuilt.size > 0 && !request.takesPart) return result;
  for (const part of due) if (unbuilt.has(part.key!) && present.has(part.key!)) due.delete(part);

  const clashing = keysOf([...due].filter(({ mine }) => mine.length > 0));
  for (const key of keysOf(due)) {
    const item = present.get(key);
    if (item && theirs.has(key) && clashing.has(key)) {
      result.copies.push((await store.duplicateItem(item.id)).name);
    } else if (item && !theirs.has(key) && !clashing.has(key)) {
      await store.deleteItem(item.id);
      result.trashed.push(item.name);
    }
  }
  const changed = keysOf(due);
  // One whose "name" was edited has the files of another.
  for (const item of folder.items)
    if ([...due].some(({ files }) => files.has(filesOf(item).spec))) changed.add(keyOf(item));
  addFollowers(found, due);

  const files = new Set([...due].flatMap((part) => [...part.files.keys()]));
  const wanted = new Set([...changed, ...keysOf(due)]);
  const manifest = parts.find((part) => part.files.has(MANIFEST))!;
  const takesSaved = manifest.theirs.length > 0 && manifest.mine.length === 0;
  if (takesSaved) due.add(manifest);
  const items = folder.items.map((item) => mixed(item, found, files));
  const saved = takesSaved ? folder.saved : undefined;
  await intoStore(store, { ...folder, items, saved }, request.path, {
    only: wanted,
    onProgress: (fraction) => onProgress(1 / 4 + fraction / 2),
  });
  for (const item of await store.listItems()) {
    if (!wanted.has(keyOf(item))) continue;
    ids.set(keyOf(item), item.id);
    found.unbuilt[unbuilt.has(keyOf(item)) ? "add" : "delete"](item.id);
    if (changed.has(keyOf(item)) && theirs.has(keyOf(item))) result.taken.push(item.name);
  }

  if (due.size > 0) {
    const after = await survey(context, request, (fraction) => onProgress((3 + fraction) / 4));
    const now = new Map(after.parts.flatMap((part) => [...part.files]));
    for (const { key, files } of due) {
      // What was edited here and deleted there is new to the folder.
      const isNew = clashing.has(key!) && !theirs.has(key!);
      for (const [file, { theirs: seen }] of files) {
        const mine = isNew ? undefined : now.get(file)?.mine;
        // It may name an item that is left out, and is then taken again with that.
        const isWhole = unbuilt.size === 0 || mine === seen;
        base.set(file, { mine, theirs: isWhole ? seen : undefined });
      }
    }
  }
  // Of a source file or the query that changed on both sides, each side keeps its own.
  for (const part of parts.filter(({ key, mine, theirs }) => !key && mine.length && theirs.length))
    for (const [file, { mine }] of part.files) base.set(file, { ...base.get(file), mine });
  await saveBase(store, found);
  return result;
}

/** What the folder has made from the items that are taken must be tied to their new versions. */
function addFollowers({ folder, project, parts }: Survey, due: Set<Part>): void {
  const isDue = (key: string): boolean => [...due].some((part) => part.key === key);
  const hasNewText = (item: FolderItem): boolean =>
    item.kind !== "ruleset" || [...due].some(({ files }) => files.has(filesOf(item).text));
  for (let size = 0; size < due.size;) {
    size = due.size;
    for (const item of folder.items) {
      const part = parts.find(({ files }) => files.has(filesOf(item).spec));
      const isAsWritten = part?.mine.length === 0 && itemIn(project, item.kind, item.name);
      if (!isAsWritten || item.changed?.length || notBuilt(item)) continue;
      const result = item.spec.saved?.runResult as { item?: { $table?: string } } | undefined;
      const isFollower =
        isDue(`table ${result?.item?.$table}`) ||
        needsOf(item, folder).some(
          (need) => isDue(keyOf(need)) && hasNewText(itemIn(folder, need.kind, need.name) ?? item),
        );
      if (isFollower) due.add(part);
    }
  }
}

/** A ruleset keeps those of its text, cases and set-up that are not among `files`. */
function mixed(item: FolderItem, { project }: Survey, files: Set<string>): FolderItem {
  const mine = item.kind === "ruleset" && itemIn(project, "ruleset", item.name);
  if (!mine) return item;
  const side = (part: "text" | "cases" | "spec"): typeof mine =>
    files.has(filesOf(item)[part]) ? item : mine;
  return { ...item, text: side("text").text, cases: side("cases").cases, spec: side("spec").spec };
}
