// What each step works with, and what it gives.
import { claimName, type Notice, ReckonError } from "../../base";
import { noSuchColumn } from "../columns";
import { LIMITS, pastLimit } from "../read/limits";
import type { Column, NumericColumn, Table } from "../table";
import { gather, withValidFormulas } from "./carry";
import { foldName, identifier, sqlNames } from "./catalog";
import type { SqlEngine } from "./engine";
import type { Step } from "./stepSchema";

/**
 * A table as a step's SQL sees it. DuckDB gets only the columns that the step looks at and answers
 * with row numbers, so the SQL that runs differs from the one shown only in what it selects.
 */
export class Side {
  readonly names: string[];
  /** The column that numbers the rows. */
  readonly row: string;
  readonly #byName: Map<string, { column: Column; inSql: string }>;

  /** `relation` is its name in the SQL that is shown. */
  constructor(
    readonly table: Table,
    readonly relation: string,
  ) {
    this.names = table.columns.map(({ name }) => name);
    const inSql = sqlNames(this.names);
    this.#byName = new Map(
      table.columns.map((column, at) => [column.name, { column, inSql: inSql[at] }]),
    );
    this.row = claimName("_row", new Set(inSql.map(foldName)));
  }

  get numbered(): string {
    return `(SELECT *, row_number() OVER () AS ${this.row} FROM ${this.relation})`;
  }

  column(name: string): Column {
    return this.#find(name).column;
  }

  sql(name: string): string {
    return identifier(this.#find(name).inSql);
  }

  /** These columns and the row numbers, for the engine. `convert` may put others in their place. */
  loading(names: string[], convert = (column: Column): Column => column): Table {
    const { rowCount } = this.table;
    const values = new Float64Array(rowCount);
    for (let row = 0; row < rowCount; row++) values[row] = row;
    const columns = [...new Set(names)].map((name) => ({
      ...convert(this.column(name)),
      name: this.#find(name).inSql,
    }));
    const rows: Column = {
      name: this.row,
      type: "integer",
      kind: "continuous",
      role: "ignore",
      values,
    };
    return { rowCount, columns: [...columns, rows] };
  }

  /** These columns, or all, at the given rows. */
  take(rows: Float64Array, names = this.names): Column[] {
    return withValidFormulas(names.map((name) => gather(this.column(name), rows)));
  }

  #find(name: string): { column: Column; inSql: string } {
    const found = this.#byName.get(name);
    if (!found) throw noSuchColumn(name, this.names);
    return found;
  }
}

export interface Stage {
  own: Side;
  /** The second table of a join or an append. */
  other: Side;
  engine: SqlEngine;
}

export interface Outcome {
  table: Table;
  /** A SELECT over the sides' relations that gives the table, with its columns' `sqlNames`. */
  sql: string;
  notices?: Notice[];
  /** The step, with what it took from the values written into it. */
  settled?: Step;
}

/** A selected column of numbers. */
export const numbersIn = (table: Table, at = 0): Float64Array =>
  (table.columns[at] as NumericColumn).values;

/** A select list that gives each expression its name. */
export function named(expressions: string[], names: string[]): string[] {
  return sqlNames(names).map((name, at) => {
    const [expression, alias] = [expressions[at], identifier(name)];
    return [alias, `a.${alias}`, `b.${alias}`].includes(expression)
      ? expression
      : `${expression} AS ${alias}`;
  });
}

/** A select list that begins with all of a side's columns, with `star` for them if none is changed. */
export function abridged(items: string[], own: Side, star: string): string[] {
  const isPlain = own.names.every((name, at) => items[at].replace(/^a\./, "") === own.sql(name));
  return isPlain ? [star, ...items.slice(own.names.length)] : items;
}

export function refuseRepeats(names: string[]): void {
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name).size);
  if (twice !== undefined) throw new ReckonError(`"${twice}" is chosen twice.`);
}

export function checkSize(rows: number, columns: number, hint: string): void {
  if (rows > LIMITS.rows) throw pastLimit("rows", "rows", hint);
  if (rows * columns > LIMITS.cells) throw pastLimit("cells", "cells", hint);
}
