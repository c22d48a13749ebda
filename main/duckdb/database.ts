// A database in memory that lasts for one piece of work, and can reach nothing outside itself.
import { mkdir } from "node:fs/promises";
import { tmpdir, totalmem } from "node:os";
import { type DuckDBConnection, DuckDBInstance, StatementType } from "@duckdb/node-api";
import { ReckonError } from "../../core/base";
import type { Database, Selected, Table } from "../../core/data";
import { withDraft } from "../files/drafts";
import type { EngineOptions } from "./engine";
import { queryError } from "./errors";
import { guard, onlySelect } from "./guard";
import { load } from "./load";
import { unload } from "./unload";

const INTERRUPT_EVERY_MS = 50;

const NO_EXTENSIONS = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  allow_community_extensions: "false",
  allow_persistent_secrets: "false",
};

const LOCK_DOWN = `
  SET GLOBAL TimeZone = 'UTC';
  SET GLOBAL Calendar = 'gregorian';
  SET errors_as_json = true;
  SET enable_external_access = false;
  SET lock_configuration = true`;

export function withDatabase<Result>(
  tables: ReadonlyMap<string, Table>,
  work: (database: Database) => Promise<Result>,
  { signal, memoryLimit }: EngineOptions,
): Promise<Result> {
  return withDraft(tmpdir(), async (spill) => {
    signal?.throwIfAborted();
    await mkdir(spill, { mode: 0o700 });
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    const instance = await DuckDBInstance.create(":memory:", {
      ...NO_EXTENSIONS,
      temp_directory: spill,
      memory_limit: `${Math.ceil(memoryLimit ?? memory / 2)}B`,
    });
    const connection = await instance.connect();
    // Again and again, since a statement that starts later forgets an interruption.
    let interrupting: NodeJS.Timeout | undefined;
    const interrupt = (): void => {
      interrupting = setInterval(() => connection.interrupt(), INTERRUPT_EVERY_MS);
    };
    signal?.addEventListener("abort", interrupt);
    try {
      await connection.run(LOCK_DOWN);
      for (const [name, table] of tables) await load(connection, name, table, signal);
      const result = await work({
        select: (sql) => select(connection, sql, signal),
        selectGuarded: (sql) =>
          guard(connection, sql, [...tables.keys()])
            .then(() => select(connection, sql, signal))
            .catch((error: unknown) => Promise.reject(queryError(error, sql))),
      });
      signal?.throwIfAborted();
      return result;
    } catch (error) {
      signal?.throwIfAborted();
      throw queryError(error);
    } finally {
      signal?.removeEventListener("abort", interrupt);
      clearInterval(interrupting);
      connection.closeSync();
      instance.closeSync();
    }
  });
}

async function select(
  connection: DuckDBConnection,
  sql: string,
  signal?: AbortSignal,
): Promise<Selected> {
  signal?.throwIfAborted();
  const statements = await connection.extractStatements(sql);
  if (statements.count !== 1) throw new ReckonError("Write one query at a time.", { code: "sql" });
  const statement = await statements.prepare(0);
  // A PIVOT that must first find its columns is several statements to DuckDB.
  if (![StatementType.SELECT, StatementType.MULTI].includes(statement.statementType))
    throw onlySelect();
  const result = await statement.stream();
  try {
    return await unload(result, signal);
  } finally {
    result.closeSync();
  }
}
