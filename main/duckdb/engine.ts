// DuckDB as core's `SqlEngine`. Nothing of it is loaded before the first query.
import type { SqlEngine } from "../../core/data";

export interface EngineOptions {
  /** Interrupts the query that runs. */
  signal?: AbortSignal;
  /** Past this many bytes, a query works on the disk. By default, half the computer's memory. */
  memoryLimit?: number;
}

export function duckDb(options: EngineOptions = {}): SqlEngine {
  return async (tables, work) => (await import("./database")).withDatabase(tables, work, options);
}
