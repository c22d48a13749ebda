// Copies an item to another project, with everything that it needs there.
import { isDeepStrictEqual } from "node:util";
import { KEEP, type Linker, relinkBody, relinkState } from "./links";
import { closeProjectFile, openProjectFile } from "./projectFile";
import type { StoreClient } from "./protocol";
import { Store } from "./store";
import { storeError } from "./storeError";
import {
  type Item,
  ITEM_KINDS,
  RECIPE_SOURCE,
  type Source,
  type SourceInfo,
  SUPERSEDED,
  type Version,
} from "./types";
import { isRecipeSource } from "./versions";

const BATCH_CHUNKS = 8;

interface Parcel {
  item: Item;
  /** Absent for a table of which only the rows that a model keeps are copied. */
  current?: Version;
  /** Versions that a copied model was trained or judged on. */
  kept: Version[];
  /** The tables that its recipe read. */
  read?: SourceInfo[];
  states: [key: string, value: unknown][];
}

/** Gives the items that are new there. They appear in one step, or not at all. */
export async function copyItem(
  from: StoreClient,
  id: number,
  path: string,
  onProgress?: (fraction: number) => void,
): Promise<Item[]> {
  const parcels = await gather(from, id);
  const database = openProjectFile(path);
  try {
    const to = new Store(database);
    const versions = parcels.flatMap(({ current, kept }) => (current ? [current, ...kept] : kept));
    const chunks = [...new Set(versions.flatMap((version) => version.chunks))];
    const moved = new Map<number, number>();
    for (let start = 0; start < chunks.length; start += BATCH_CHUNKS) {
      const batch = chunks.slice(start, start + BATCH_CHUNKS);
      to.putChunks(await from.getChunks(batch)).forEach((chunk, at) => moved.set(batch[at], chunk));
      onProgress?.(moved.size / chunks.length);
    }
    for (const version of versions)
      version.chunks = version.chunks.map((chunk) => moved.get(chunk)!);
    return database.transaction(() => unpack(to, parcels, id))();
  } catch (error) {
    throw storeError(error, path);
  } finally {
    closeProjectFile(database);
  }
}

/** Each comes after all that its body refers to. */
async function gather(store: StoreClient, id: number): Promise<Parcel[]> {
  const parcels = new Map<number, Parcel>();
  const needed = new Set<number>();
  async function add(each: number): Promise<void> {
    if (needed.has(each)) return;
    needed.add(each);
    const item = await store.getItem(each);
    const current = await store.readVersion(item.version);
    for (const { used, isNeeded } of await store.listUses(each)) if (isNeeded) await add(used);
    const read = await store.describeSources(
      current.sources.filter(({ role }) => isRecipeSource(role)),
    );
    parcels.set(each, { item, current, kept: [], read, states: await store.statesToCopy(each) });
  }
  await add(id);
  const models = [...parcels.values()].filter(({ item }) => item.kind === "model");
  const rows = await store.describeSources(models.flatMap(({ current }) => current!.sources));
  for (const { item, version } of new Map(rows.map((each) => [each.version, each])).values()) {
    const parcel = parcels.get(item.id) ?? { item, kept: [], states: [] };
    if (version !== parcel.current?.id) parcel.kept.push(await store.readVersion(version));
    parcels.set(item.id, parcel);
  }
  const rank = ({ item }: Parcel): number => ITEM_KINDS.indexOf(item.kind);
  return [...parcels.values()].sort((a, b) => rank(a) - rank(b));
}

function unpack(to: Store, parcels: Parcel[], chosen: number): Item[] {
  const existing = to.listItems();
  const copies = new Map<number, Item>();
  const versions = new Map<number, { item: number; version: number }>();
  const created: Item[] = [];
  const link: Linker = {
    ...KEEP,
    item: (id) => copies.get(id)?.id ?? null,
    name(kind, name) {
      const named = parcels.find(
        ({ item, current }) => current && item.kind === kind && item.name === name,
      );
      return (named && copies.get(named.item.id)?.name) ?? name;
    },
    // No version has the id 0, so rows that were lost long ago stay lost.
    source: (source) => ({ ...source, item: 0, version: 0, ...versions.get(source.version) }),
  };

  /** A recipe has read the copies of its tables. If it was out of date, it still is. */
  function sourcesFor(read: SourceInfo[]): Source[] {
    return read.map(({ item, status }, at) => ({
      role: `${status === "changed" ? SUPERSEDED : ""}${RECIPE_SOURCE}${at}`,
      version: copies.get(item.id)?.version ?? 0,
    }));
  }

  /** Makes one item with these versions. Only a model and a recipe take their sources along. */
  function create(
    { item: { kind, name, id }, current, read = [] }: Parcel,
    history: Version[],
  ): Item {
    let copy: Item | undefined;
    for (const version of history) {
      const sources = (kind === "model" ? version.sources : []).map((source) => ({
        ...source,
        version: versions.get(source.version)?.version ?? 0,
      }));
      if (version === current) sources.push(...sourcesFor(read));
      const content = { ...version, sources, body: relinkBody(kind, version.body, link, id) };
      copy = copy ? to.addVersion(copy.id, content) : to.createItem(kind, name, content);
      versions.set(version.id, { item: copy.id, version: copy.version });
    }
    return copy!;
  }

  /** An item that the project has already, by this name or the one that an earlier copy got. */
  function twinOf({ kind, name, id }: Item, current: Version): Item | undefined {
    const unsourced: Linker["source"] = (source) => ({ ...source, item: 0, version: 0 });
    const wanted = relinkBody(kind, current.body, { ...link, source: unsourced }, id);
    return existing.find((other) => {
      const isNamesake = [other.name, other.name.replace(/ \d+$/, "")].includes(name);
      if (other.kind !== kind || !isNamesake) return false;
      const { body, chunks } = to.readVersion(other.version);
      const found = relinkBody(kind, body, { ...KEEP, source: unsourced }, other.id);
      return isDeepStrictEqual([found, chunks], [wanted, current.chunks]);
    });
  }

  const fresh: Parcel[] = [];
  for (const parcel of parcels) {
    const { item, current, kept } = parcel;
    const twin = current && item.id !== chosen ? twinOf(item, current) : undefined;
    if (twin) {
      copies.set(item.id, twin);
      versions.set(item.version, { item: twin.id, version: twin.version });
    }
    if (current && !twin) {
      const copy = create(parcel, [...kept, current]);
      copies.set(item.id, copy);
      created.push(copy);
      fresh.push(parcel);
    } else if (kept.length > 0) {
      // Out of sight, as after an emptied Trash.
      const { id } = create(parcel, kept);
      to.deleteItem(id);
      to.emptyTrash([id]);
    }
  }
  for (const { item, states } of fresh) {
    for (const [key, value] of states)
      to.setState(copies.get(item.id)!.id, key, relinkState(key, value, link, item.id));
  }
  return created;
}
