// As much of a store as the window's jobs need to make tables and models, without SQLite.
import type { StoreClient } from "../../store/protocol";
import { type Content, type Item, type Version, SUPERSEDED } from "../../store/types";
import { ReckonError } from "../../../core/base";

export function memoryStore(): StoreClient {
  const items = new Map<number, Item>();
  const deleted = new Set<number>();
  const versions = new Map<number, Version>();
  const chunks: Uint8Array[] = [];

  function addVersion(id: number, content: Content): Item {
    const { note = "", caption = "", arrays = [], chunks = [], sources = [] } = content;
    const version = versions.size + 1;
    versions.set(version, {
      ...{ id: version, item: id, parent: null, createdAt: Date.now(), label: "", keptFor: "" },
      ...{ note, caption, arrays, chunks, sources, body: JSON.stringify(content.body) },
    });
    return items.set(id, { ...items.get(id)!, version, caption }).get(id)!;
  }

  const store: Partial<StoreClient> = {
    listItems: async () => [...items.values()].filter(({ id }) => !deleted.has(id)),
    listTrash: async () => [],
    getItem: async (id) => items.get(id)!,
    async createItem(kind, name, content) {
      const id = items.size + 1;
      items.set(id, { id, kind, name, version: 0, caption: "" });
      return addVersion(id, content);
    },
    addVersion: async (id, content) => addVersion(id, content),
    deleteItem: async (id) => void deleted.add(id),
    emptyTrash: async () => {},
    async readVersion(id) {
      const version = versions.get(id);
      if (!version) throw new ReckonError("These rows are no longer in the project.");
      return { ...version, body: JSON.parse(version.body as string) };
    },
    describeSources: async (sources) =>
      sources.flatMap((source) => {
        const item = items.get(versions.get(source.version)?.item ?? 0);
        if (!item) return [];
        const isCurrent = item.version === source.version && !source.role.startsWith(SUPERSEDED);
        const status = deleted.has(item.id) ? "deleted" : isCurrent ? "current" : "changed";
        return { ...source, item, status };
      }),
    putChunks: async (added) => added.map((bytes) => chunks.push(bytes)),
    getChunks: async (ids) => ids.map((id) => chunks[id - 1]),
  };
  return store as StoreClient;
}
