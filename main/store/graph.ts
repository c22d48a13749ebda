// Which item uses which: worked out from what is stored whenever it is asked, so it cannot be stale.
import { isDeepStrictEqual } from "node:util";
import { ReckonError } from "../../core/base";
import { hasLinks, KEEP, LINKED_STATES, type Linker, relinkBody, relinkState } from "./links";
import type { Store } from "./store";
import type { Item, Use, Version } from "./types";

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
    const how = user.kind === "model" ? SOURCE_USES.get(role) : undefined;
    record(item.id, how ?? "was made from it, and keeps its results", { isNeeded: false });
  }
  const live = new Set(store.listItems().map(({ id }) => id));
  return [...uses.values()].filter(({ used }) => live.has(used));
}

/** Replaces references in these items and their states. A changed item gets a version with `note`. */
export function relink(store: Store, items: Item[], changes: Partial<Linker>, note: string): void {
  const link = { ...KEEP, ...changes };
  for (const item of items) {
    // A ruleset names no column and holds no id, and a model's record of its training never changes.
    const mayChange = item.kind === "ruleset" ? changes.name : item.kind !== "model";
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
