// SQLite applies whatever log lies beside a file, though a copy may have been put in its place.
import { existsSync, renameSync, rmSync, statSync } from "node:fs";
import Database from "better-sqlite3";

/** Renames a log that a crash left to `….stale`, if it belongs to another state of the project. */
export function setAsideStaleLog(path: string, wasClosed: boolean): void {
  const log = `${path}-wal`;
  if (!statSync(log, { throwIfNoEntry: false })?.size) return;
  if (!wasClosed && soundness(path) !== "damaged") return;
  renameSync(log, `${log}.stale`);
  // Damage that is there without the log is not the log's fault.
  if (!wasClosed && soundness(path) !== "sound") renameSync(`${log}.stale`, log);
}

/** Reads all of the file, and changes neither it nor its log. */
function soundness(path: string): "sound" | "damaged" | "unknown" {
  const hadIndex = existsSync(`${path}-shm`);
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { readonly: true, timeout: 0 });
    database.pragma("trusted_schema = OFF");
    const isSound =
      database.pragma("integrity_check(1)", { simple: true }) === "ok" &&
      database.pragma("foreign_key_check", { simple: true }) === undefined &&
      !database.prepare("SELECT 1 FROM items WHERE version NOT IN (SELECT id FROM versions)").get();
    return isSound ? "sound" : "damaged";
  } catch (error) {
    const code = error instanceof Database.SqliteError ? error.code : "";
    return /^SQLITE_(CORRUPT|NOTADB)/.test(code) ? "damaged" : "unknown";
  } finally {
    database?.close();
    if (!hadIndex) rmSync(`${path}-shm`, { force: true });
  }
}
