import { createHash } from "node:crypto";
import type Database from "better-sqlite3";
import { ReckonError } from "../../core/base/errors";
import { damagedProject } from "./storeError";
import type {
  Content,
  Item,
  ItemKind,
  SaveOptions,
  StoredArray,
  Version,
  VersionInfo,
} from "./types";

const COALESCE_MS = 5 * 60_000;
const PROJECT = 0; // the owner of state that belongs to no item

const ITEMS = `SELECT items.id, kind, name, version, caption
               FROM items JOIN versions ON versions.id = items.version WHERE NOT deleted`;
const VERSION_INFO = "id, item, parent, created_at AS createdAt, note, caption";

/** Everything that can be done to an open project. Each method is one transaction. */
export class Store {
  readonly #database: Database.Database;
  readonly #onItemsChanged: () => void;

  constructor(database: Database.Database, onItemsChanged: () => void = () => {}) {
    this.#database = database;
    this.#onItemsChanged = onItemsChanged;
  }

  listItems(): Item[] {
    return this.#all<Item>(`${ITEMS} ORDER BY items.id`);
  }

  getItem(id: number): Item {
    const [item] = this.#all<Item>(`${ITEMS} AND items.id = ?`, id);
    if (!item) throw new ReckonError("This item is no longer in the project.");
    return item;
  }

  findItem(kind: ItemKind, name: string): Item | undefined {
    return this.#all<Item>(`${ITEMS} AND kind = ? AND name = ?`, kind, name)[0];
  }

  /** A name that is taken gets a number. */
  createItem(kind: ItemKind, name: string, content: Content): Item {
    return this.#change(() => {
      const id = this.#run(
        "INSERT INTO items (kind, name) VALUES (?, ?)",
        kind,
        this.#freeName(kind, name),
      );
      return this.#publish(id, null, Date.now(), content);
    });
  }

  addVersion(id: number, content: Content, { base, coalesce }: SaveOptions = {}): Item {
    return this.#change(() => {
      const item = this.getItem(id);
      if (base !== undefined && base !== item.version) {
        throw new ReckonError(`"${item.name}" changed meanwhile.`, { hint: "Try again." });
      }
      const [newest] = this.#all<VersionInfo>(
        `SELECT ${VERSION_INFO} FROM versions WHERE item = ? ORDER BY id DESC LIMIT 1`,
        id,
      );
      const replaces =
        coalesce &&
        newest.id === item.version &&
        newest.parent !== null &&
        newest.note === (content.note ?? "") &&
        Date.now() - newest.createdAt < COALESCE_MS;
      if (!replaces) return this.#publish(id, item.version, Date.now(), content);
      this.#run("DELETE FROM versions WHERE id = ?", newest.id);
      return this.#publish(id, newest.parent, newest.createdAt, content);
    });
  }

  /** Makes another of an item's versions the current one: undo and redo. */
  selectVersion(version: number): Item {
    return this.#change(() => {
      const { item } = this.#versionRow(version);
      this.#run("UPDATE items SET version = ? WHERE id = ?", version, item);
      return this.getItem(item);
    });
  }

  /** Newest first. */
  listVersions(id: number): VersionInfo[] {
    return this.#all(`SELECT ${VERSION_INFO} FROM versions WHERE item = ? ORDER BY id DESC`, id);
  }

  readVersion(version: number): Version {
    const { body, arrays, ...info } = this.#versionRow(version);
    const chunks = this.#all<{ chunk: number }>(
      "SELECT chunk FROM version_chunks WHERE version = ? ORDER BY position",
      version,
    );
    return {
      ...info,
      body: JSON.parse(body) as unknown,
      arrays: JSON.parse(arrays) as StoredArray[],
      chunks: chunks.map(({ chunk }) => chunk),
    };
  }

  renameItem(id: number, name: string): Item {
    return this.#change(() => {
      const { kind } = this.getItem(id);
      if ((this.findItem(kind, name)?.id ?? id) !== id) {
        throw new ReckonError(`The name "${name}" is taken.`, { hint: "Choose another." });
      }
      this.#run("UPDATE items SET name = ? WHERE id = ?", name, id);
      return this.getItem(id);
    });
  }

  /** Can be undone until the project is closed. */
  deleteItem(id: number): void {
    this.#change(() => this.#run("UPDATE items SET deleted = 1 WHERE id = ?", id));
  }

  restoreItem(id: number): Item {
    return this.#change(() => {
      const deleted = "SELECT kind, name FROM items WHERE id = ? AND deleted";
      for (const { kind, name } of this.#all<Item>(deleted, id)) {
        this.#run(
          "UPDATE items SET deleted = 0, name = ? WHERE id = ?",
          this.#freeName(kind, name),
          id,
        );
      }
      return this.getItem(id);
    });
  }

  /** State has no history: open tabs, breakpoints, a form's values. `null` means the project's. */
  getState(item: number | null, key: string): unknown {
    const query = "SELECT value FROM states WHERE item = ? AND key = ?";
    const [state] = this.#all<{ value: string }>(query, item ?? PROJECT, key);
    return state && JSON.parse(state.value);
  }

  setState(item: number | null, key: string, value: unknown): void {
    const json = JSON.stringify(value ?? null);
    this.#run("INSERT OR REPLACE INTO states VALUES (?, ?, ?)", item ?? PROJECT, key, json);
  }

  /** Equal bytes are stored once. A chunk that no version lists is dropped at closing. */
  putChunks(chunks: Uint8Array[]): number[] {
    const put = (bytes: Uint8Array): number => {
      const hash = hashOf(bytes);
      const [known] = this.#all<{ id: number }>("SELECT id FROM chunks WHERE hash = ?", hash);
      return known?.id ?? this.#run("INSERT INTO chunks (hash, bytes) VALUES (?, ?)", hash, bytes);
    };
    return this.#database.transaction(() => chunks.map(put))();
  }

  getChunks(ids: number[]): Uint8Array[] {
    return ids.map((id) => {
      const query = "SELECT hash, bytes FROM chunks WHERE id = ?";
      const [chunk] = this.#all<{ hash: Buffer; bytes: Buffer }>(query, id);
      if (!chunk?.hash.equals(hashOf(chunk.bytes))) throw damagedProject(this.#database.name);
      return chunk.bytes;
    });
  }

  #publish(item: number, parent: number | null, createdAt: number, content: Content): Item {
    const { body, note = "", caption = "", arrays = [], chunks = [] } = content;
    const version = this.#run(
      "INSERT INTO versions (item, parent, created_at, note, caption, arrays, body) VALUES (?, ?, ?, ?, ?, ?, ?)",
      ...[item, parent, createdAt, note, caption, JSON.stringify(arrays), JSON.stringify(body)],
    );
    const listChunk = this.#database.prepare("INSERT INTO version_chunks VALUES (?, ?, ?)");
    chunks.forEach((chunk, position) => listChunk.run(version, position, chunk));
    this.#run("UPDATE items SET version = ? WHERE id = ?", version, item);
    return this.getItem(item);
  }

  #versionRow(version: number): VersionInfo & { body: string; arrays: string } {
    const query = `SELECT ${VERSION_INFO}, body, arrays FROM versions WHERE id = ?`;
    const [row] = this.#all<VersionInfo & { body: string; arrays: string }>(query, version);
    if (!row) throw new ReckonError("This version is no longer in the project.");
    return row;
  }

  #freeName(kind: ItemKind, wanted: string): string {
    let name = wanted;
    for (let copy = 2; this.findItem(kind, name); copy++) name = `${wanted} ${copy}`;
    return name;
  }

  #change<Result>(action: () => Result): Result {
    const result = this.#database.transaction(action)();
    this.#onItemsChanged();
    return result;
  }

  #all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#database.prepare<unknown[], Row>(sql).all(...values);
  }

  /** Returns the id of the row inserted, if any. */
  #run(sql: string, ...values: unknown[]): number {
    return Number(this.#database.prepare(sql).run(...values).lastInsertRowid);
  }
}

function hashOf(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}
