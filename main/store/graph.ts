// Which item uses which: worked out from what is stored whenever it is asked, so it cannot be stale.
import { isDeepStrictEqual } from "node:util";
import * as z from "zod/mini";
import { ReckonError } from "../../core/base";
import { hasLinks, KEEP, LINKED_STATES, type Linker, relinkBody, relinkState } from "./links";
import type { Store } from "./store";
import type { Item, Lineage, Use, Version } from "./types";
import { isRecipeSource } from "./versions";

/** Nothing for a damaged item, which must not keep others from being renamed or deleted. */
function currentOf(store: Store, { version }: Item): Version | undefined {
  try {
    return store.readVersion(version);
  } catch (error) {
    if (error instanceof ReckonError) return undefined;
    throw error;
  }
}

const SOURCE_USES = new Map([
  ["rows", "was trained on it, and keeps those rows"],
  ["test", "was judged on it, and keeps those rows"],
]);

/** What an item uses, among those in the sidebar. */
export function usesOf(store: Store, user: Item): Use[] {
  const uses = new Map<string, Use>();
  function record(used: number | undefined, how: string, more?: Partial<Use>): void {
    if (used === undefined) return;
    uses.set(JSON.stringify([used, how, more]), { user, used, how, isNeeded: true, ...more });
  }
  const link: Linker = {
    ...KEEP,
    item: (id, how) => (record(id, how), id),
    name: (kind, name, how) => (record(store.findItem(kind, name)?.id, how), name),
    column: (table, column, how) => (record(table, how, { column }), column),
  };
  const current = currentOf(store, user);
  relinkBody(user.kind, current?.body, link, user.id);
  for (const key of LINKED_STATES) relinkState(key, store.getState(user.id, key), link, user.id);
  for (const { item, role } of store.describeSources(current?.sources ?? [])) {
    if (isRecipeSource(role)) continue; // its recipe has said so
    const how = user.kind === "model" ? SOURCE_USES.get(role) : undefined;
    record(item.id, how ?? "was made from it, and keeps its results", { isNeeded: false });
  }
  const live = new Set(store.listItems().map(({ id }) => id));
  return [...uses.values()].filter(({ used }) => live.has(used));
}

const imported = z.object({ origin: z.object({ path: z.string() }) });
const watching = z.object({
  nodes: z.array(
    z.object({ item: z.nullable(z.number()), settings: z.looseObject({ type: z.string() }) }),
  ),
});

/** The file that a table was imported from, or those that an agent follows. */
function filesOf({ kind }: Item, body: unknown): string[] {
  const paths: unknown[] =
    kind === "table"
      ? [imported.safeParse(body).data?.origin.path]
      : (watching.safeParse(body).data?.nodes ?? []).map(
          ({ item, settings }) => settings.type === "source" && item === null && settings.file,
        );
  return paths.filter((path): path is string => typeof path === "string" && path !== "");
}

export function lineageOf(store: Store): Lineage {
  const lineage: Lineage = { items: store.listItems(), uses: [], files: [], made: [], changed: [] };
  for (const item of lineage.items) {
    const { body, sources = [] } = currentOf(store, item) ?? {};
    lineage.uses.push(...usesOf(store, item));
    for (const path of filesOf(item, body)) lineage.files.push({ user: item.id, path });
    for (const { item: used, status } of store.describeSources(sources)) {
      const link = { user: item.id, used: used.id };
      if (status !== "deleted") lineage.made.push(link);
      if (status === "changed") lineage.changed.push(link);
    }
  }
  return lineage;
}

/** Replaces references in these items and their states. A changed item gets a version with `note`. */
export function relink(store: Store, items: Item[], changes: Partial<Linker>, note: string): void {
  const link = { ...KEEP, ...changes };
  for (const item of items) {
    // A ruleset names no column and holds no id. A model's and a table's record never changes.
    const mayChange = item.kind === "ruleset" ? changes.name : item.kind === "agent";
    const current = mayChange && hasLinks(item.kind) && currentOf(store, item);
    if (current) {
      const body = relinkBody(item.kind, current.body, link, item.id);
      if (!isDeepStrictEqual(body, current.body))
        store.addVersion(item.id, { ...current, body, note }, { meansTheSame: true });
    }
    for (const key of LINKED_STATES) {
      const before = store.getState(item.id, key);
      const after = relinkState(key, before, link, item.id);
      if (!isDeepStrictEqual(after, before)) store.replaceState(item.id, key, after);
    }
  }
}
