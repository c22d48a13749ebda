import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import type Database from "better-sqlite3";
import { ReckonError } from "../../core/base/errors";
import { tryParseJson } from "../../core/base/json";
import { EMPTIED, IN_TRASH, LIVE, NEEDED_VERSIONS } from "./retention";
import { damagedItem, goneProject } from "./storeError";
import type {
  Content,
  Item,
  ItemKind,
  SaveOptions,
  Source,
  StoredArray,
  TrashedItem,
  Version,
  VersionInfo,
} from "./types";

const COALESCE_MS = 5 * 60_000;
const PROJECT = 0; // the owner of state that belongs to no item

const ITEM = "items.id, kind, items.name, version, caption";
const WITH_VERSION = "items JOIN versions ON versions.id = items.version";
const ITEMS = `SELECT ${ITEM} FROM ${WITH_VERSION}`;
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
    return this.#all<Item>(`${ITEMS} WHERE NOT deleted ORDER BY items.id`);
  }

  getItem(id: number): Item {
    return this.#item(id, "NOT deleted");
  }

  findItem(kind: ItemKind, name: string): Item | undefined {
    return this.#all<Item>(`${ITEMS} WHERE NOT deleted AND kind = ? AND name = ?`, kind, name)[0];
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

  /** An edit that arrives after its item was deleted is kept, for when that is undone. */
  addVersion(id: number, content: Content, { base, coalesce }: SaveOptions = {}): Item {
    return this.#change(() => {
      const item = this.#item(id);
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
      if (replaces) {
        this.#run("UPDATE items SET version = ? WHERE id = ?", newest.parent, id);
        if (this.#dropVersion(newest.id))
          return this.#publish(id, newest.parent, newest.createdAt, content);
      }
      return this.#publish(id, item.version, Date.now(), content);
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
    const row = this.#versionRow(version);
    const [body, arrays] = [tryParseJson(row.body), tryParseJson(row.arrays)];
    if (body === undefined || !isArrayList(arrays)) throw damagedItem();
    const chunks = this.#all<{ chunk: number }>(
      "SELECT chunk FROM version_chunks WHERE version = ? ORDER BY position",
      version,
    );
    const sources = this.#all<Source>(
      "SELECT role, source AS version FROM sources WHERE version = ?",
      version,
    );
    return { ...row, body, arrays, chunks: chunks.map(({ chunk }) => chunk), sources };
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

  /** Moves an item to the Trash, where it stays with its history until that is emptied. */
  deleteItem(id: number): void {
    const trash = `UPDATE items SET deleted = ${IN_TRASH}, deleted_at = ? WHERE id = ? AND NOT deleted`;
    this.#change(() => this.#run(trash, Date.now(), id));
  }

  /** The latest first. */
  listTrash(): TrashedItem[] {
    return this.#all(`SELECT ${ITEM}, deleted_at AS deletedAt FROM ${WITH_VERSION}
                      WHERE deleted = ${IN_TRASH} ORDER BY deleted_at DESC, items.id DESC`);
  }

  /** Takes an item out of the Trash. If its name was taken meanwhile, it gets a number. */
  restoreItem(id: number): Item {
    return this.#change(() => {
      const { kind, name } = this.#item(id, `deleted != ${EMPTIED}`);
      if (this.findItem(kind, name)?.id !== id) {
        const restore = `UPDATE items SET deleted = ${LIVE}, deleted_at = NULL, name = ? WHERE id = ?`;
        this.#run(restore, this.#freeName(kind, name), id);
      }
      return this.getItem(id);
    });
  }

  /** For good. Their data leaves the file at closing, except versions that others were made from. */
  emptyTrash(ids: number[]): void {
    const empty = `UPDATE items SET deleted = ${EMPTIED} WHERE id = ? AND deleted = ${IN_TRASH}`;
    this.#change(() => ids.forEach((id) => this.#run(empty, id)));
  }

  /** State has no history: open tabs, breakpoints, a form's values. `null` means the project's. */
  getState(item: number | null, key: string): unknown {
    const query = "SELECT value FROM states WHERE item = ? AND key = ?";
    const [state] = this.#all<{ value: string }>(query, item ?? PROJECT, key);
    return state && tryParseJson(state.value);
  }

  setState(item: number | null, key: string, value: unknown): void {
    const json = JSON.stringify(value ?? null);
    const insert = "INSERT OR REPLACE INTO states VALUES (?, ?, ?)";
    this.#write(() => this.#run(insert, item ?? PROJECT, key, json));
  }

  /**
   * Equal bytes are stored once, and mend a damaged copy. A chunk that no version lists is dropped
   * at closing.
   */
  putChunks(chunks: Uint8Array[]): number[] {
    const put = (bytes: Uint8Array): number => {
      const hash = hashOf(bytes);
      const query = "SELECT id, bytes IS ? AS isWhole FROM chunks WHERE hash = ?";
      const [known] = this.#all<{ id: number; isWhole: number }>(query, bytes, hash);
      if (!known) return this.#run("INSERT INTO chunks (hash, bytes) VALUES (?, ?)", hash, bytes);
      if (!known.isWhole) this.#run("UPDATE chunks SET bytes = ? WHERE id = ?", bytes, known.id);
      return known.id;
    };
    return this.#write(() => chunks.map(put));
  }

  getChunks(ids: number[]): Uint8Array[] {
    return ids.map((id) => {
      const query = "SELECT hash, bytes FROM chunks WHERE id = ?";
      const [chunk] = this.#all<{ hash: Buffer; bytes: Buffer }>(query, id);
      if (!chunk?.hash.equals(hashOf(chunk.bytes))) throw damagedItem();
      return chunk.bytes;
    });
  }

  #publish(item: number, parent: number | null, createdAt: number, content: Content): Item {
    const { body, note = "", caption = "", arrays = [], chunks = [], sources = [] } = content;
    const version = this.#run(
      "INSERT INTO versions (item, parent, created_at, note, caption, arrays, body) VALUES (?, ?, ?, ?, ?, ?, ?)",
      ...[item, parent, createdAt, note, caption, JSON.stringify(arrays), JSON.stringify(body)],
    );
    const listChunk = this.#database.prepare("INSERT INTO version_chunks VALUES (?, ?, ?)");
    chunks.forEach((chunk, position) => listChunk.run(version, position, chunk));
    for (const source of sources) {
      const insert = "INSERT INTO sources SELECT ?, ?, id FROM versions WHERE id = ?";
      this.#run(insert, version, source.role, source.version);
    }
    this.#run("UPDATE items SET version = ? WHERE id = ?", version, item);
    return this.#item(item);
  }

  /** False if something refers to it, so that it stays. */
  #dropVersion(version: number): boolean {
    const drop = `DELETE FROM versions WHERE id = ? AND id NOT IN (${NEEDED_VERSIONS})`;
    return this.#database.prepare(drop).run(version).changes > 0;
  }

  #item(id: number, condition = "TRUE"): Item {
    const [item] = this.#all<Item>(`${ITEMS} WHERE items.id = ? AND ${condition}`, id);
    if (!item) throw new ReckonError("This item is no longer in the project.");
    return item;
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
    const result = this.#write(action);
    this.#onItemsChanged();
    return result;
  }

  #write<Result>(action: () => Result): Result {
    // SQLite would go on writing to a file that nobody can open again.
    if (!existsSync(this.#database.name)) throw goneProject(this.#database.name);
    return this.#database.transaction(action)();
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

function isArrayList(value: unknown): value is StoredArray[] {
  const isArrayEntry = (entry: Partial<StoredArray> | null): boolean =>
    Array.isArray(entry?.path) && Number.isSafeInteger(entry.count) && Number(entry.count) >= 0;
  return Array.isArray(value) && value.every(isArrayEntry);
}
