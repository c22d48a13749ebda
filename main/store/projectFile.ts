import { accessSync, closeSync, constants, existsSync, openSync, readSync, rmSync } from "node:fs";
import Database from "better-sqlite3";
import { ReckonError } from "../../core/base/errors";
import { APPLICATION_ID, MIGRATIONS } from "./migrations";
import { damagedProject, storeError } from "./storeError";

export interface OpenOptions {
  /** Makes the project if there is no file at the path. */
  create?: boolean;
  migrations?: readonly string[];
}

/** Opens a project for this process alone, in the current format. A refused file is untouched. */
export function openProjectFile(
  path: string,
  { create = false, migrations = MIGRATIONS }: OpenOptions = {},
): Database.Database {
  let database: Database.Database | undefined;
  try {
    if (!create || existsSync(path)) checkHeader(path, create, migrations.length);
    database = new Database(path, { timeout: 1000 });
    database.pragma("locking_mode = EXCLUSIVE");
    database.pragma("trusted_schema = OFF");
    // The header may lag behind a log that a crash left.
    const format = database.pragma("user_version", { simple: true }) as number;
    checkFormat(path, format, migrations.length);
    refuseForeignCode(database);
    if (format === 0) database.pragma("auto_vacuum = INCREMENTAL");
    migrate(database, format, migrations);
    database.pragma("journal_mode = WAL");
    database.pragma("synchronous = FULL");
    database.pragma("secure_delete = FAST"); // what the user deleted must not travel with the file
    database.exec("BEGIN IMMEDIATE; COMMIT"); // takes the lock now, not at the first change
    return database;
  } catch (error) {
    database?.close();
    throw storeError(error, path);
  }
}

/** Drops what was deleted or never published, and leaves one file that can be mailed. */
export function closeProjectFile(database: Database.Database): void {
  try {
    database.exec(`
      BEGIN;
      DELETE FROM states WHERE item IN (SELECT id FROM items WHERE deleted);
      DELETE FROM items WHERE deleted;
      DELETE FROM chunks WHERE id NOT IN (SELECT chunk FROM version_chunks);
      COMMIT;
      PRAGMA incremental_vacuum;
      PRAGMA journal_mode = DELETE;`);
  } finally {
    database.close();
  }
}

function checkHeader(path: string, mayBeEmpty: boolean, newestFormat: number): void {
  const header = Buffer.alloc(72);
  const descriptor = openSync(path, "r");
  let length: number;
  try {
    length = readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  if (length === 0 && mayBeEmpty) return;
  const isSqlite = header.toString("latin1", 0, 16) === "SQLite format 3\0";
  if (!isSqlite || header.readInt32BE(68) !== APPLICATION_ID) {
    throw new ReckonError("This is not a Reckon project.", {
      file: path,
      hint: "To bring data into a project, use File > Import.",
    });
  }
  checkFormat(path, header.readInt32BE(60), newestFormat);
  accessSync(path, constants.W_OK);
}

function checkFormat(path: string, format: number, newestFormat: number): void {
  if (format < 0) throw damagedProject(path);
  if (format <= newestFormat) return;
  throw new ReckonError(
    `This project was saved by a newer Reckon (format ${format}; this one reads up to ${newestFormat}).`,
    { file: path, hint: "Update Reckon to open it. The file was not changed." },
  );
}

/** Reckon makes no triggers or views, and a stranger's would run on every query. */
function refuseForeignCode(database: Database.Database): void {
  const query = "SELECT 1 FROM sqlite_schema WHERE type IN ('trigger', 'view')";
  if (database.prepare(query).get()) throw damagedProject(database.name);
}

function migrate(database: Database.Database, format: number, steps: readonly string[]): void {
  if (format === steps.length) return;
  if (format > 0) {
    const backup = `${database.name}.format-${format}.backup`;
    rmSync(backup, { force: true });
    database.prepare("VACUUM INTO ?").run(backup);
  }
  database.transaction(() => {
    for (const step of steps.slice(format)) database.exec(step);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${steps.length}`);
  })();
}
