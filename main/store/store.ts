import { createHash } from "node:crypto";
import type Database from "better-sqlite3";
import { ReckonError, tryParseJson } from "../../core/base";
import { type AgentHistory, type AgentRecord, forgetRun, historyOf, recordRun } from "./alerts";
import { lineageOf, relink, usesOf } from "./graph";
import { UNCOPIED_STATES } from "./links";
import { type Renames, renamed, renamesBetween } from "./renamesSchema";
import { EMPTIED, forgetEmptied, IN_TRASH, LIVE } from "./retention";
import { Sql } from "./sql";
import { damagedItem } from "./storeError";
import type {
  Content,
  Item,
  ItemKind,
  ItemLists,
  KeepingUse,
  Lineage,
  SaveOptions,
  Source,
  SourceInfo,
  StateChange,
  TrashedItem,
  Use,
  Version,
  VersionInfo,
} from "./types";
import {
  dropVersion,
  insertVersion,
  hasChanged,
  readVersion,
  renamesIn,
  sourcesOf,
  VERSION_INFO,
  versionInfo,
} from "./versions";

const COALESCE_MS = 5 * 60_000;
const PROJECT = 0; // the owner of state that belongs to no item

const ITEM = "items.id, kind, items.name, version, versions.caption";
const WITH_VERSION = "items JOIN versions ON versions.id = items.version";
const ITEMS = `SELECT ${ITEM} FROM ${WITH_VERSION}`;

/** Everything that can be done to an open project. Each method is one transaction. */
export class Store {
  readonly #sql: Sql;
  readonly #onChanged: (states: StateChange[]) => void;
  /** Those of the transaction that is under way. */
  #replacedStates?: StateChange[];

  constructor(database: Database.Database, onChanged: (states: StateChange[]) => void = () => {}) {
    this.#sql = new Sql(database);
    this.#onChanged = onChanged;
  }

  listAll(): ItemLists {
    const stale = this.#sql.column<number>(`
      SELECT DISTINCT made.id FROM items made JOIN sources ON sources.version = made.version
        JOIN versions old ON old.id = source JOIN items used ON used.id = old.item
        JOIN versions now ON now.id = used.version
      WHERE made.kind = 'table' AND NOT made.deleted AND NOT used.deleted
        AND ${hasChanged("role", "old", "now")}`);
    return { items: this.listItems(), trash: this.listTrash(), stale };
  }

  listItems(): Item[] {
    return this.#sql.all<Item>(`${ITEMS} WHERE NOT deleted ORDER BY items.id`);
  }

  getItem(id: number): Item {
    return this.#item(id, "NOT deleted");
  }

  findItem(kind: ItemKind, name: string): Item | undefined {
    return this.#sql.all<Item>(
      `${ITEMS} WHERE NOT deleted AND kind = ? AND name = ?`,
      kind,
      name,
    )[0];
  }

  /** A name that is taken gets a number. */
  createItem(kind: ItemKind, name: string, content: Content): Item {
    return this.#change(() => {
      const id = this.#sql.run(
        "INSERT INTO items (kind, name) VALUES (?, ?)",
        kind,
        this.#freeName(kind, name),
      );
      const first = { item: id, parent: null, createdAt: Date.now() };
      const version = insertVersion(this.#sql, first, content);
      this.#sql.run("UPDATE items SET version = ? WHERE id = ?", version, id);
      return this.#item(id);
    });
  }

  /** With its states, such as test cases, and without its history. */
  duplicateItem(id: number): Item {
    return this.#change(() => {
      const { kind, name, version } = this.getItem(id);
      const copy = this.createItem(kind, name, this.readVersion(version));
      for (const [key, value] of this.statesToCopy(id)) this.setState(copy.id, key, value);
      return copy;
    });
  }

  /** An edit that arrives after its item was deleted is kept, for when that is undone. */
  addVersion(id: number, content: Content, options: SaveOptions = {}): Item {
    const { base, coalesce, meansTheSame } = options;
    return this.#change(() => {
      const item = this.#item(id);
      if (base !== undefined && base !== item.version) {
        throw new ReckonError(`"${item.name}" changed meanwhile.`, { hint: "Try again." });
      }
      const [newest] = this.#sql.all<VersionInfo>(
        `SELECT ${VERSION_INFO} FROM versions WHERE item = ? ORDER BY id DESC LIMIT 1`,
        id,
      );
      const replaces =
        coalesce &&
        newest.id === item.version &&
        newest.parent !== null &&
        newest.note === (content.note ?? "") &&
        Date.now() - newest.createdAt < COALESCE_MS;
      const version = insertVersion(
        this.#sql,
        { item: id, parent: item.version, createdAt: Date.now() },
        { ...content, sources: content.sources ?? sourcesOf(this.#sql, item.version) },
        meansTheSame ? item.version : undefined,
      );
      const saved = this.#select(item, version);
      if (replaces && dropVersion(this.#sql, newest.id)) {
        const takeItsPlace = "UPDATE versions SET parent = ?, created_at = ? WHERE id = ?";
        this.#sql.run(takeItsPlace, newest.parent, newest.createdAt, version);
      }
      return saved;
    });
  }

  /** Makes another of an item's versions the current one: undo and redo. */
  selectVersion(version: number): Item {
    return this.#change(() =>
      this.#select(this.getItem(versionInfo(this.#sql, version).item), version),
    );
  }

  /** Keeps an item's current version in its history, however soon the next edit comes. */
  keepVersion(id: number, use: KeepingUse): void {
    const { id: version, keptFor } = versionInfo(this.#sql, this.#item(id).version);
    if (keptFor.includes(use)) return;
    const keep = "UPDATE versions SET kept_for = ? WHERE id = ?";
    this.#change(() => this.#sql.run(keep, `${keptFor} ${use}`.trim(), version));
  }

  /** An empty label takes the name away. */
  labelVersion(version: number, label: string): void {
    const update = "UPDATE versions SET label = ? WHERE id = ?";
    this.#change(() => this.#sql.run(update, label, versionInfo(this.#sql, version).id));
  }

  /** Newest first. */
  listVersions(id: number): VersionInfo[] {
    return this.#sql.all(
      `SELECT ${VERSION_INFO} FROM versions WHERE item = ? ORDER BY id DESC`,
      id,
    );
  }

  readVersion(version: number): Version {
    return readVersion(this.#sql, version);
  }

  /** The steps from the names of the columns in one version of a table to those in another. */
  renamesBetween(from: number, to: number): Renames {
    return renamesBetween(renamesIn(this.#sql, from), renamesIn(this.#sql, to));
  }

  /** What has become of each since. One that is gone from the file is left out. */
  describeSources(sources: Source[]): SourceInfo[] {
    const query = `SELECT ${ITEM}, iif(deleted, 'deleted',
                     iif(${hasChanged("?", "old", "versions")}, 'changed', 'current')) AS status
                   FROM ${WITH_VERSION} JOIN (SELECT id, item, same_as FROM versions WHERE id = ?) old
                     ON old.item = items.id`;
    return sources.flatMap((source) =>
      this.#sql
        .all<Item & Pick<SourceInfo, "status">>(query, source.role, source.version)
        .map(({ status, ...item }) => ({ ...source, item, status })),
    );
  }

  /** The graph: every use of an item or a column, or those by `user`. */
  listUses(user?: number): Use[] {
    const users = user === undefined ? this.listItems() : [this.getItem(user)];
    return users.flatMap((item) => usesOf(this, item));
  }

  lineage(): Lineage {
    return lineageOf(this);
  }

  /** Rulesets that name the item follow, those in the Trash too. */
  renameItem(id: number, name: string): Item {
    return this.#change(() => {
      const { kind, name: old } = this.getItem(id);
      if ((this.findItem(kind, name)?.id ?? id) !== id) {
        throw new ReckonError(`The name "${name}" is taken.`, { hint: "Choose another." });
      }
      this.#sql.run("UPDATE items SET name = ? WHERE id = ?", name, id);
      const trash = this.listTrash();
      // What is in the Trash beside a namesake may mean that one.
      const hasNamesake = trash.some((item) => item.kind === kind && item.name === old);
      const users = [...this.listItems(), ...(hasNamesake ? [] : trash)];
      const follow = (other: ItemKind, used: string): string =>
        other === kind && used === old ? name : used;
      relink(this, users, { name: follow }, `Renamed the ${kind} ${old} to ${name}`);
      return this.getItem(id);
    });
  }

  /** Moves an item to the Trash, where it stays with its history until that is emptied. */
  deleteItem(id: number): void {
    const trash = `UPDATE items SET deleted = ${IN_TRASH}, deleted_at = ? WHERE id = ? AND NOT deleted`;
    this.#change(() => this.#sql.run(trash, Date.now(), id));
  }

  /** The latest first. */
  listTrash(): TrashedItem[] {
    return this.#sql.all(`SELECT ${ITEM}, deleted_at AS deletedAt FROM ${WITH_VERSION}
                      WHERE deleted = ${IN_TRASH} ORDER BY deleted_at DESC, items.id DESC`);
  }

  /** Takes an item out of the Trash. If its name was taken meanwhile, it gets a number. */
  restoreItem(id: number): Item {
    return this.#change(() => {
      const { kind, name } = this.#item(id, `deleted != ${EMPTIED}`);
      if (this.findItem(kind, name)?.id !== id) {
        const restore = `UPDATE items SET deleted = ${LIVE}, deleted_at = NULL, name = ? WHERE id = ?`;
        this.#sql.run(restore, this.#freeName(kind, name), id);
      }
      return this.getItem(id);
    });
  }

  /** For good. Their data leaves the file at closing, except versions that others were made from. */
  emptyTrash(ids: number[]): void {
    const empty = `UPDATE items SET deleted = ${EMPTIED} WHERE id = ? AND deleted = ${IN_TRASH}`;
    this.#change(() => ids.forEach((id) => this.#sql.run(empty, id)));
  }

  /** Brings back the item of a version that was kept as a source, even from an emptied Trash. */
  restoreSource(version: number): Item {
    return this.#change(() => {
      const { item } = versionInfo(this.#sql, version);
      forgetEmptied(this.#sql.database, item);
      const revive = `UPDATE items SET deleted = ${IN_TRASH}, version = ? WHERE id = ? AND deleted = ${EMPTIED}`;
      this.#sql.run(revive, version, item);
      return this.restoreItem(item);
    });
  }

  /** State has no history: open tabs, breakpoints, a form's values. `null` means the project's. */
  getState(item: number | null, key: string): unknown {
    const query = "SELECT value FROM states WHERE item = ? AND key = ?";
    const [state] = this.#sql.all<{ value: string }>(query, item ?? PROJECT, key);
    return state && tryParseJson(state.value);
  }

  setState(item: number | null, key: string, value: unknown): void {
    const json = JSON.stringify(value ?? null);
    const insert = "INSERT OR REPLACE INTO states VALUES (?, ?, ?)";
    this.#sql.write(() => this.#sql.run(insert, item ?? PROJECT, key, json));
  }

  /** As `setState`, and tells the window, which holds states while it shows them. */
  replaceState(item: number, key: string, value: unknown): void {
    this.#change(() => {
      this.setState(item, key, value);
      this.#replacedStates!.push({ item, key, value });
    });
  }

  statesToCopy(item: number): [key: string, value: unknown][] {
    const keys = this.#sql.column<string>("SELECT key FROM states WHERE item = ?", item);
    return keys
      .filter((key) => !UNCOPIED_STATES.includes(key))
      .map((key) => [key, this.getState(item, key)]);
  }

  /** An agent's checkpoint, together with the alerts that led up to it. */
  recordRun(agent: number, record: AgentRecord): void {
    this.#sql.write(() => recordRun(this.#sql, agent, record));
  }

  /** The agent's output files have all that they were owed. */
  settleRun(agent: number): void {
    this.#sql.write(() =>
      this.#sql.run("UPDATE checkpoints SET owed = '[]' WHERE item = ?", agent),
    );
  }

  forgetRun(agent: number, isWhole: boolean): void {
    this.#sql.write(() => forgetRun(this.#sql, agent, isWhole));
  }

  readCheckpoint(agent: number): AgentRecord["checkpoint"] {
    return this.#sql.all<never>("SELECT state, owed FROM checkpoints WHERE item = ?", agent)[0];
  }

  listAlerts(agent: number, most: number): AgentHistory {
    return historyOf(this.#sql, agent, most);
  }

  readTape(alert: number): { body: string; steps: number } | undefined {
    const query = "SELECT tapes.body, steps FROM alerts JOIN tapes ON key = tape WHERE id = ?";
    return this.#sql.all<never>(query, alert)[0];
  }

  /**
   * Equal bytes are stored once, and mend a damaged copy. A chunk that no version lists is dropped
   * at closing.
   */
  putChunks(chunks: Uint8Array[]): number[] {
    const put = (bytes: Uint8Array): number => {
      const hash = hashOf(bytes);
      const query = "SELECT id, bytes IS ? AS isWhole FROM chunks WHERE hash = ?";
      const [known] = this.#sql.all<{ id: number; isWhole: number }>(query, bytes, hash);
      if (!known)
        return this.#sql.run("INSERT INTO chunks (hash, bytes) VALUES (?, ?)", hash, bytes);
      if (!known.isWhole)
        this.#sql.run("UPDATE chunks SET bytes = ? WHERE id = ?", bytes, known.id);
      return known.id;
    };
    return this.#sql.write(() => chunks.map(put));
  }

  getChunks(ids: number[]): Uint8Array[] {
    return ids.map((id) => {
      const query = "SELECT hash, bytes FROM chunks WHERE id = ?";
      const [chunk] = this.#sql.all<{ hash: Buffer; bytes: Buffer }>(query, id);
      if (!chunk?.hash.equals(hashOf(chunk.bytes))) throw damagedItem();
      return chunk.bytes;
    });
  }

  /** Writes the project, as it is now, to a new file. */
  copyWhole(path: string): void {
    this.#sql.run("VACUUM INTO ?", path);
  }

  #select(item: Item, version: number): Item {
    this.#sql.run("UPDATE items SET version = ? WHERE id = ?", version, item.id);
    const steps = item.kind === "table" ? this.renamesBetween(item.version, version) : [];
    if (steps.length > 0) {
      const column = (table: number, name: string): string =>
        table === item.id ? renamed(name, steps) : name;
      const users = [...this.listItems(), ...this.listTrash()];
      relink(this, users, { column }, `Renamed a column of ${item.name}`);
    }
    return this.#item(item.id);
  }

  #item(id: number, condition = "TRUE"): Item {
    const [item] = this.#sql.all<Item>(`${ITEMS} WHERE items.id = ? AND ${condition}`, id);
    if (!item) throw new ReckonError("This item is no longer in the project.");
    return item;
  }

  #freeName(kind: ItemKind, wanted: string): string {
    let name = wanted;
    for (let copy = 2; this.findItem(kind, name); copy++) name = `${wanted} ${copy}`;
    return name;
  }

  #change<Result>(action: () => Result): Result {
    if (this.#replacedStates) return action();
    const states: StateChange[] = (this.#replacedStates = []);
    try {
      const result = this.#sql.write(action);
      this.#onChanged(states);
      return result;
    } finally {
      this.#replacedStates = undefined;
    }
  }
}

function hashOf(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}
