import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect } from "vitest";
import { loadModel } from "../../../main/store/models";
import { EMPTIED } from "../../../main/store/retention";
import { Store } from "../../../main/store/store";
import { loadTable } from "../../../main/store/tables";

/** By an item's name: a ruleset's text, a table's `digestOf`, or else the item's kind. */
export type Contents = Record<string, string>;

const sha256 = (bytes: NodeJS.ArrayBufferView) => createHash("sha256").update(bytes).digest();

/** Of a table's columns of numbers. */
export const digestOf = (columns: ArrayLike<number>[]) =>
  columns.map((column) => sha256(Float64Array.from(column)).toString("hex", 0, 4)).join();

/**
 * Expects a project to be sound and gives what it holds. It reads a copy, so that recovering from
 * the log is left to the app.
 */
export async function inspectProject(path: string) {
  const folder = mkdtempSync(join(tmpdir(), "reckon-copy-"));
  for (const end of ["", "-wal", "-journal"]) {
    if (existsSync(path + end)) copyFileSync(path + end, join(folder, `copy${end}`));
  }
  const database = new Database(join(folder, "copy"));
  const count = (rows: string) => database.prepare(`SELECT count(*) FROM ${rows}`).pluck().get();
  try {
    expect(database.pragma("integrity_check")).toEqual([{ integrity_check: "ok" }]);
    expect(database.pragma("foreign_key_check")).toEqual([]);
    const ownVersion = "SELECT 1 FROM versions WHERE id = items.version AND item = items.id";
    expect(count(`items WHERE NOT EXISTS (${ownVersion})`)).toBe(0);
    expect(count("versions WHERE parent NOT IN (SELECT id FROM versions)")).toBe(0);
    for (const { hash, bytes } of database.prepare("SELECT * FROM chunks").iterate()) {
      expect(sha256(bytes).equals(hash)).toBe(true);
    }
    return {
      contents: await contentsOf(new Store(database)),
      unusedChunks: count("chunks WHERE id NOT IN (SELECT chunk FROM version_chunks)") as number,
      emptiedItems: count(`items WHERE deleted = ${EMPTIED}`) as number,
    };
  } finally {
    database.close();
    rmSync(folder, { recursive: true });
  }
}

async function contentsOf(store: Store) {
  const contents: Contents = {};
  for (const { kind, name, version } of store.listItems()) {
    contents[name] = kind;
    if (kind === "model") await loadModel(store, version);
    if (kind === "ruleset") contents[name] = store.readVersion(version).body.text;
    if (kind === "table") {
      const { columns } = await loadTable(store, version);
      contents[name] = digestOf(columns.flatMap(({ values }) => (values ? [values] : [])));
    }
  }
  return contents;
}
