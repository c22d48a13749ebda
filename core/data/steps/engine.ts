// What core asks of a database. main/duckdb provides it.
import type { Notice } from "../../base";
import type { Table } from "../table";

/** Columns are named as the query names them, so two may have one name. */
export interface Selected {
  table: Table;
  notices: Notice[];
}

export interface Database {
  /** Runs SQL that Reckon wrote. */
  select(sql: string): Promise<Selected>;
  /** Runs one SELECT that anyone may have written. An error has its line and column. */
  selectGuarded(sql: string): Promise<Selected>;
}

/**
 * Gives `work` a database that holds just these tables, and is gone afterwards. The names of tables,
 * and of a table's columns, must differ by more than case.
 */
export type SqlEngine = <Result>(
  tables: ReadonlyMap<string, Table>,
  work: (database: Database) => Promise<Result>,
) => Promise<Result>;
