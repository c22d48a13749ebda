// What is checked before a project file is trusted. Chunks are checked as they are read, so none
// of this takes longer with more data.
import { accessSync, closeSync, constants, openSync, readSync } from "node:fs";
import Database from "better-sqlite3";
import { ReckonError } from "../../core/base";
import { APPLICATION_ID, applyStep, type Step } from "./migrations";
import { damagedProject, unwritableProject } from "./storeError";

/** Refuses a file before SQLite sees it. */
export function checkHeader(path: string, newestFormat: number): { wasClosed: boolean } {
  const header = Buffer.alloc(72);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  const isSqlite = header.toString("latin1", 0, 16) === "SQLite format 3\0";
  if (!isSqlite || header.readInt32BE(68) !== APPLICATION_ID) {
    throw new ReckonError("This is not a Reckon project, or its beginning is damaged.", {
      code: "not-a-project",
      file: path,
      hint: "To bring data into a project, use File > Import.",
    });
  }
  checkFormat(path, header.readInt32BE(60), newestFormat);
  try {
    accessSync(path, constants.W_OK);
  } catch {
    throw unwritableProject(path);
  }
  return { wasClosed: header[18] === 1 }; // 2 says that it keeps a log
}

export function checkFormat(path: string, format: number, newestFormat: number): void {
  if (format < 0) throw damagedProject(path);
  if (format <= newestFormat) return;
  throw new ReckonError(
    `This project was saved by a newer Reckon (format ${format}; this one reads up to ${newestFormat}).`,
    { file: path, hint: "Update Reckon to open it. The file was not changed." },
  );
}

/**
 * The tables and indices must be just those that `steps` make. Whatever else a stranger put there,
 * such as a trigger or an index on an expression, would run with Reckon's queries.
 */
export function checkSchema(database: Database.Database, steps: readonly Step[]): void {
  const model = new Database(":memory:");
  applyStep(model, steps);
  const expected = schemaOf(model);
  model.close();
  if (schemaOf(database) !== expected) throw damagedProject(database.name);
}

/** What the window needs in order to show the project at all. */
export function checkContents(database: Database.Database): void {
  const withoutVersion = `SELECT 1 FROM items LEFT JOIN versions ON versions.id = items.version
                          WHERE versions.item IS NOT items.id OR caption IS NULL`;
  const isWhole =
    isSound(database, "items") &&
    isSound(database, "states") &&
    !database.prepare(withoutVersion).get();
  if (!isWhole) throw damagedProject(database.name);
}

export function isSound(database: Database.Database, table: string): boolean {
  return database.pragma(`integrity_check(${table})`, { simple: true }) === "ok";
}

function schemaOf(database: Database.Database): string {
  // SQLite's own tables come and go, as with ANALYZE.
  const query = `SELECT sql FROM sqlite_schema
                 WHERE sql NOT GLOB 'CREATE TABLE sqlite_*' ORDER BY name`;
  return database.prepare(query).pluck().all().join(";").replace(/\s+/g, " ");
}
