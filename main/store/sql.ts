import { existsSync } from "node:fs";
import type Database from "better-sqlite3";
import { goneProject } from "./storeError";

/** The store's few ways of talking to SQLite. */
export class Sql {
  constructor(readonly database: Database.Database) {}

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.database.prepare<unknown[], Row>(sql).all(...values);
  }

  /** The first column of each row. */
  column<Value>(sql: string, ...values: unknown[]): Value[] {
    return this.database
      .prepare<unknown[], Value>(sql)
      .pluck()
      .all(...values);
  }

  /** Returns the id of the row inserted, if any. */
  run(sql: string, ...values: unknown[]): number {
    return Number(this.database.prepare(sql).run(...values).lastInsertRowid);
  }

  /** One transaction, or a part of the one that is under way. */
  write<Result>(action: () => Result): Result {
    // SQLite would go on writing to a file that nobody can open again.
    if (!existsSync(this.database.name)) throw goneProject(this.database.name);
    return this.database.transaction(action)();
  }
}
