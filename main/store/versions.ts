// The rows that make up versions. Callers hold the transaction.
import { createHash } from "node:crypto";
import { ReckonError, tryParseJson } from "../../core/base";
import { type Renames, renamesOf } from "./renamesSchema";
import { NEEDED_VERSIONS } from "./retention";
import type { Sql } from "./sql";
import { damagedItem } from "./storeError";
import {
  type Content,
  RECIPE_SOURCE,
  type Source,
  type StoredArray,
  SUPERSEDED,
  type Version,
  type VersionInfo,
} from "./types";

export const VERSION_INFO =
  "id, item, parent, created_at AS createdAt, note, caption, label, kept_for AS keptFor";

/** In SQL: versions with the same meaning give the same results. */
export const meaningOf = (version: string): string => `coalesce(${version}.same_as, ${version}.id)`;

export const isRecipeSource = (role: string): boolean =>
  role.startsWith(RECIPE_SOURCE) || role.startsWith(SUPERSEDED + RECIPE_SOURCE);

/** In SQL: whether the source with this role and version has changed by the version `now`. */
export const hasChanged = (role: string, old: string, now: string): string =>
  `(${role} GLOB '${SUPERSEDED}*' OR ${meaningOf(old)} != ${meaningOf(now)})`;

export function checksumOf(arrays: string, body: string): Buffer {
  return createHash("sha256").update(arrays).update(body).digest();
}

/** The id of the version that was inserted. */
export function insertVersion(
  sql: Sql,
  { item, parent, createdAt }: Pick<VersionInfo, "item" | "parent" | "createdAt">,
  { body, note = "", caption = "", arrays = [], chunks = [], sources = [] }: Content,
  sameAs?: number,
): number {
  const texts = [JSON.stringify(arrays), JSON.stringify(body)];
  const twin = sameAs ?? equalSource(sql, item, texts, chunks);
  const version = sql.run(
    `INSERT INTO versions (item, parent, created_at, note, caption, arrays, body, checksum, same_as)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, (SELECT ${meaningOf("versions")} FROM versions WHERE id = ?))`,
    ...[item, parent, createdAt, note, caption, ...texts, checksumOf(texts[0], texts[1]), twin],
  );
  const listChunk = sql.database.prepare("INSERT INTO version_chunks VALUES (?, ?, ?)");
  chunks.forEach((chunk, position) => listChunk.run(version, position, chunk));
  for (const source of sources) {
    const insert = "INSERT INTO sources SELECT ?, ?, id FROM versions WHERE id = ?";
    sql.run(insert, version, source.role, source.version);
  }
  return version;
}

/** Typing that is taken back, or reloading an unchanged file, must leave results up to date. */
function equalSource(sql: Sql, item: number, texts: string[], chunks: number[]): number | null {
  const query = `SELECT id FROM versions WHERE item = ? AND id IN (SELECT source FROM sources)
                 AND arrays = ? AND body = ?`;
  const alike = sql.column<number>(query, item, ...texts);
  return alike.find((version) => chunksOf(sql, version).join() === chunks.join()) ?? null;
}

/** False if something refers to it, so that it stays. */
export function dropVersion(sql: Sql, version: number): boolean {
  const drop = `DELETE FROM versions WHERE id = ? AND id NOT IN (${NEEDED_VERSIONS}) RETURNING id`;
  return sql.all(drop, version).length > 0;
}

export function versionInfo(sql: Sql, version: number): VersionInfo {
  const [row] = sql.all<VersionInfo>(`SELECT ${VERSION_INFO} FROM versions WHERE id = ?`, version);
  if (!row) throw new ReckonError("This version is no longer in the project.");
  return row;
}

export function readVersion(sql: Sql, version: number): Version {
  const info = versionInfo(sql, version);
  const query = "SELECT body, arrays, checksum FROM versions WHERE id = ?";
  const [row] = sql.all<{ body: string; arrays: string; checksum: Buffer | null }>(query, version);
  if (!row.checksum?.equals(checksumOf(row.arrays, row.body))) throw damagedItem();
  const [body, arrays] = [tryParseJson(row.body), tryParseJson(row.arrays)];
  if (body === undefined || !isArrayList(arrays)) throw damagedItem();
  return {
    ...info,
    body,
    arrays,
    chunks: chunksOf(sql, version),
    sources: sourcesOf(sql, version),
  };
}

export function sourcesOf(sql: Sql, version: number): Source[] {
  return sql.all("SELECT role, source AS version FROM sources WHERE version = ?", version);
}

export function renamesIn(sql: Sql, version: number): Renames {
  const query = "SELECT body -> '$.renames' FROM versions WHERE id = ? AND json_valid(body)";
  const [json] = sql.column<string | null>(query, version);
  return renamesOf({ renames: tryParseJson(json ?? "") });
}

function chunksOf(sql: Sql, version: number): number[] {
  return sql.column(
    "SELECT chunk FROM version_chunks WHERE version = ? ORDER BY position",
    version,
  );
}

function isArrayList(value: unknown): value is StoredArray[] {
  const isArrayEntry = (entry: Partial<StoredArray> | null): boolean =>
    Array.isArray(entry?.path) && Number.isSafeInteger(entry.count) && Number(entry.count) >= 0;
  return Array.isArray(value) && value.every(isArrayEntry);
}
