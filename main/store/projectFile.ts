import { existsSync, rmSync, statSync } from "node:fs";
import Database from "better-sqlite3";
import { APPLICATION_ID, applyStep, MIGRATIONS, type Step } from "./migrations";
import { sweep } from "./retention";
import { checkContents, checkFormat, checkHeader, checkSchema, isSound } from "./soundness";
import { setAsideStaleLog } from "./staleLog";
import { storeError } from "./storeError";

export interface OpenOptions {
  /** Makes the project if there is no file at the path, or an empty one. */
  create?: boolean;
  migrations?: readonly Step[];
}

/** Opens a project for this process alone, in the current format. A refused file is untouched. */
export function openProjectFile(
  path: string,
  { create = false, migrations = MIGRATIONS }: OpenOptions = {},
): Database.Database {
  const isNew = create && !existsSync(path);
  let database: Database.Database | undefined;
  let isOurs = false;
  try {
    const isEmpty = isNew || (create && statSync(path).size === 0);
    setAsideStaleLog(path, isEmpty || checkHeader(path, migrations.length).wasClosed);
    database = new Database(path, { timeout: 1000 });
    database.pragma("locking_mode = EXCLUSIVE");
    database.pragma("trusted_schema = OFF");
    database.pragma("fullfsync = ON"); // a plain fsync on macOS leaves the data in the disk's cache
    // The header may lag behind a log that a crash left.
    const format = database.pragma("user_version", { simple: true }) as number;
    isOurs = isNew && format === 0;
    checkFormat(path, format, migrations.length);
    checkSchema(database, migrations.slice(0, format));
    if (format > 0) checkContents(database);
    migrate(database, format, migrations);
    database.pragma("journal_mode = WAL");
    database.pragma("synchronous = FULL");
    database.pragma("secure_delete = FAST"); // what the user deleted must not travel with the file
    database.exec("BEGIN IMMEDIATE; COMMIT"); // takes the lock now, not at the first change
    return database;
  } catch (error) {
    database?.close();
    if (isOurs) for (const end of ["", "-journal", "-wal"]) rmSync(path + end, { force: true });
    throw storeError(error, path);
  }
}

/** Drops what nothing needs any more, and leaves one file that can be mailed. */
export function closeProjectFile(database: Database.Database): void {
  try {
    // A damaged list would make chunks that are in use look unused.
    if (!isSound(database, "version_chunks") || !isSound(database, "sources")) return;
    sweep(database);
    database.exec("PRAGMA incremental_vacuum; PRAGMA journal_mode = DELETE;");
  } finally {
    database.close();
  }
}

/** One transaction, so that a kill leaves the old format, or an empty file, or the new format. */
function migrate(database: Database.Database, format: number, steps: readonly Step[]): void {
  if (format === steps.length) return;
  if (format > 0) backUp(database, `${database.name}.format-${format}.backup`);
  database.transaction(() => {
    if (format === 0) database.pragma("auto_vacuum = INCREMENTAL");
    applyStep(database, steps.slice(format));
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${steps.length}`);
  })();
}

function backUp(database: Database.Database, path: string): void {
  rmSync(path, { force: true });
  try {
    database.prepare("VACUUM INTO ?").run(path);
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  }
}
