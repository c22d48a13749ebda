// A copy of a project to send to someone: its items as they are now, and nothing of this computer.
import { dirname, win32 } from "node:path";
import type Database from "better-sqlite3";
import { withDraft } from "../files/drafts";
import { replaceFile } from "../files/writeWhole";
import { FILE_LINK, FOLDER_BASE, FOLDER_LINK, MADE_EXPORTS } from "./fileLinkSchema";
import { closeProjectFile, openProjectFile } from "./projectFile";
import type { StoreClient } from "./protocol";
import { storeError } from "./storeError";
import { SUPERSEDED } from "./types";
import { checksumOf, meaningOf } from "./versions";

/** Any other table is emptied, so that nothing travels which was not meant to. */
const SENT_TABLES = ["items", "versions", "chunks", "version_chunks", "sources", "states"];

export async function writeCleanCopy(store: StoreClient, path: string): Promise<void> {
  try {
    await withDraft(dirname(path), async (draft) => {
      await store.copyWhole(draft);
      const database = openProjectFile(draft);
      try {
        database.transaction(() => {
          const unrepeatable = markOutOfDate(database);
          dropHistory(database);
          dropPaths(database, unrepeatable);
        })();
        database.exec("VACUUM");
      } finally {
        closeProjectFile(database);
      }
      await replaceFile(draft, path);
    });
  } catch (error) {
    throw storeError(error, path);
  }
}

/**
 * A result whose source has changed must still say so once that version is gone, so it refers to the
 * present one as superseded. Gives the versions of the results that can no longer be repeated.
 */
function markOutOfDate(database: Database.Database): Set<number> {
  const query = `SELECT made.version AS result, role, used.version AS now, used.deleted
    FROM items made JOIN sources ON sources.version = made.version
      JOIN versions old ON old.id = source JOIN items used ON used.id = old.item
      JOIN versions now ON now.id = used.version
    WHERE made.kind = 'table' AND (used.deleted OR ${meaningOf("old")} != ${meaningOf("now")})`;
  type Row = { result: number; role: string; now: number; deleted: number };
  const rows = database.prepare<[], Row>(query).all();
  const mark = database.prepare(
    "UPDATE sources SET role = ?, source = ? WHERE version = ? AND role = ?",
  );
  for (const { result, role, now, deleted } of rows) {
    if (!deleted) mark.run(SUPERSEDED + role, now, result, role);
  }
  return new Set(rows.map(({ result }) => result));
}

function dropHistory(database: Database.Database): void {
  const tables = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'";
  for (const name of database.prepare<[], string>(tables).pluck().all()) {
    if (!SENT_TABLES.includes(name)) database.exec(`DELETE FROM ${name}`);
  }
  // An earlier version stays only as the source of another, and only if it means the same as now.
  database.exec(`
    DELETE FROM items WHERE deleted;
    DELETE FROM states WHERE item NOT IN (SELECT id FROM items);
    DELETE FROM versions WHERE id NOT IN (SELECT version FROM items) AND id NOT IN (
      SELECT old.id FROM sources JOIN items made ON made.version = sources.version
        JOIN versions old ON old.id = source JOIN items used ON used.id = old.item
        JOIN versions now ON now.id = used.version
      WHERE ${meaningOf("old")} = ${meaningOf("now")});
    UPDATE versions SET parent = NULL, note = '', label = '', kept_for = '';
    DELETE FROM chunks WHERE id NOT IN (SELECT chunk FROM version_chunks);`);
}

/**
 * A table forgets the file that it came from, and one of `unrepeatable` its run. An agent's files
 * keep only their names, and a ruleset is linked to none.
 */
function dropPaths(database: Database.Database, unrepeatable: Set<number>): void {
  for (const key of [FILE_LINK, FOLDER_LINK, FOLDER_BASE, MADE_EXPORTS])
    database.prepare("DELETE FROM states WHERE key = ?").run(key);
  const query = `SELECT versions.id, kind, arrays, body, checksum FROM versions
                 JOIN items ON items.id = item WHERE kind IN ('table', 'agent')`;
  type Row = { id: number; kind: string; arrays: string; body: string; checksum: Buffer };
  for (const { id, kind, arrays, body, checksum } of database.prepare<[], Row>(query).all()) {
    const isWhole = checksum.equals(checksumOf(arrays, body));
    const clean = JSON.stringify(!isWhole ? null : JSON.parse(body), (key, value: unknown) => {
      if (key === "ran" && unrepeatable.has(id)) return undefined;
      if (kind === "table") return key === "origin" ? undefined : value;
      return key === "file" && typeof value === "string" ? win32.basename(value) : value;
    });
    database
      .prepare("UPDATE versions SET body = ?, checksum = ? WHERE id = ?")
      .run(clean, isWhole ? checksumOf(arrays, clean) : checksum, id);
  }
}
