// Writes what the project has changed, and leaves alone what changed outside.
import { isDeepStrictEqual } from "node:util";
import type { Context } from "../../jobs/handlers/steps/making";
import type { Item } from "../../store/types";
import type { Export } from "../folderSchema";
import { contentFileOf, filesOf, MANIFEST } from "../layout";
import { RECIPE } from "../lock";
import { needsOf } from "../needs";
import { itemIn, keyOf, type Reference } from "../project";
import { hashOf, Root } from "../root";
import { writeFolder } from "../writeFolder";
import { exportsOf, madeExports } from "./folderExports";
import { type FolderRequest, type Part, saveBase, survey, type Survey } from "./survey";

export interface WriteRequest extends FolderRequest {
  /** The `token` of the clashes that may be overwritten. */
  over?: string;
  /** By their `out`: exports made in the window that join the folder's, and those that leave. */
  exports?: { add: string[]; drop: string[] };
}

export type Written =
  /** Nothing was written: these files changed outside, and so did their items in the project. */
  | { clashes: { file: string; isRemoved: boolean }[]; token: string }
  /** `waiting` counts the items that changed only outside. */
  | { written: number; removed: number; waiting: number };

export async function writeChanges(
  context: Context,
  request: WriteRequest,
  onProgress: (fraction: number) => void,
): Promise<Written> {
  const { store } = context;
  const { path, over, exports: { add, drop } = { add: [], drop: [] } } = request;
  const found = await survey(context, request, (fraction) => onProgress(fraction / 3));
  const { project, folder, parts, fault, base, ids } = found;
  const due = parts.filter(({ mine }) => mine.length > 0);
  const only = new Set(due.flatMap(differing));
  // A write that was cut short leaves a fault that the next one mends.
  if (fault && ![...only].some((file) => new Root(path).pathOf(file) === fault.place.file))
    throw fault;

  const clashes = due.flatMap(({ theirs, files }) =>
    theirs.map((file) => ({ file, hash: files.get(file)!.theirs })),
  );
  const token = await hashOf(JSON.stringify(clashes));
  if (clashes.length > 0 && over !== token)
    return { clashes: clashes.map(({ file, hash }) => ({ file, isRemoved: !hash })), token };

  const left = parts.filter((part) => !due.includes(part) && part.theirs.length > 0);
  const items = await store.listItems();
  markOutOfDate(found, left, items);
  const present = await exportsOf(store, path);
  const exports = [
    ...present.filter(({ out }) => !drop.includes(out)),
    ...(await madeExports(store, present)).filter(({ out }) => add.includes(out)),
  ];
  const saved = only.has(MANIFEST) || fault ? project.saved : folder.saved;
  if (found.isNew || only.size > 0 || !isSame(exports, folder.exports)) only.add(MANIFEST);
  // A write that was cut short has not recorded what it wrote.
  for (const item of project.items) {
    const part = parts.find(({ key }) => key === keyOf(item));
    if (isUnrecorded(item, found) && part && differing(part).length === 0)
      only.add(filesOf(item).spec);
  }
  const { added, changed, removed } = await writeFolder(path, project, {
    only,
    manifest: { exports, order: orderOf(found, due), saved },
    onProgress: (fraction) => onProgress((1 + 2 * fraction) / 3),
  });

  for (const { files } of due)
    for (const [file, { mine }] of files) base.set(file, { mine, theirs: mine });
  ids.clear();
  for (const item of items) ids.set(keyOf(item), item.id);
  await saveBase(store, found);
  await store.setState(null, "exports", exports);
  const waiting = new Set(left.flatMap(({ key }) => key ?? [])).size;
  return { written: added.length + changed.length, removed: removed.length, waiting };
}

const differing = ({ files }: Part): string[] =>
  [...files].flatMap(([file, { mine, theirs }]) => (mine === theirs ? [] : file));

const isSame = (a: Export[], b: Export[] = []): boolean => isDeepStrictEqual(a, b);

/** The lock may not say that the item's present recipe made it. */
const isUnrecorded = ({ kind, name }: Reference, { folder, fault }: Survey): boolean =>
  fault !== undefined || itemIn(folder, kind, name)?.changed?.includes(RECIPE) === true;

/** The lock must not vouch for rows or a model that were made from other things than the folder has. */
function markOutOfDate(found: Survey, left: Part[], items: Item[]): void {
  const { project, unbuilt } = found;
  const foreign = new Set(left.flatMap(differing));
  for (const item of project.items) {
    const inputs = needsOf(item, project).filter(({ kind, name }) => {
      const used = itemIn(project, kind, name);
      return used && foreign.has(contentFileOf(used));
    });
    const id = items.find((each) => keyOf(each) === keyOf(item))?.id ?? 0;
    const isUnbuilt = unbuilt.has(id) && item.kind === "table" && isUnrecorded(item, found);
    item.changed = [...(item.changed ?? []), ...inputs.map(keyOf), ...(isUnbuilt ? [RECIPE] : [])];
  }
}

/** The folder's order, with each new item after the one that it follows in the project. */
function orderOf({ project, folder }: Survey, due: Part[]): string[] {
  const mine = project.items.map(keyOf);
  const isWritten = (key: string): boolean => due.some((part) => part.key === key);
  const order = folder.items.map(keyOf).filter((key) => mine.includes(key) || !isWritten(key));
  let at = 0;
  for (const key of mine) {
    if (order.includes(key)) at = order.indexOf(key) + 1;
    else if (isWritten(key) || folder.items.length === 0) order.splice(at++, 0, key);
  }
  return order;
}
