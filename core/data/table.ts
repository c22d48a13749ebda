import type { Preparation } from "./preparation";
import type { DateOrder } from "./values/dates";

export type ColumnType = "integer" | "number" | "text" | "date";
export type ColumnKind = "continuous" | "discrete" | "categorical";
export type ColumnRole = "input" | "output" | "ignore";

/** A value as users and JSON see it: missing is null, and a date is ISO 8601 text. */
export type Cell = number | string | null;

/** A column without its values. Plain JSON. */
export interface ColumnInfo {
  name: string;
  type: ColumnType;
  kind: ColumnKind;
  role: ColumnRole;
  /** The file or the user declared it a category, as an ARFF nominal is. */
  declared?: boolean;
  /** Some of the words that keep a column of numbers text. Absent once the user has chosen. */
  strayWords?: string[];
  /** The text is dates that fit each of these orders. Absent once the user has chosen. */
  openOrders?: DateOrder[];
  /** The file gave these dates with a zone, so they are instants in UTC. */
  zoned?: boolean;
  /** In a piece of an agent's source: the dates have times, even if all here are at midnight. */
  timed?: boolean;
  preparation?: Preparation;
}

/** Missing is NaN. A date is a wall-clock time, held as the milliseconds it would have in UTC. */
export interface NumericColumn extends ColumnInfo {
  type: "integer" | "number" | "date";
  values: Float64Array;
  /** By row, the digits of the Decimals that `values` has rounded, and "" for other rows. */
  digits?: string[];
}

/** Each code indexes `dictionary`. Missing is −1. */
export interface TextColumn extends ColumnInfo {
  type: "text";
  codes: Int32Array;
  dictionary: string[];
}

export type Column = NumericColumn | TextColumn;

/** Columns of one length with distinct names. Never changed in place: edits share columns. */
export interface Table {
  rowCount: number;
  columns: Column[];
  /** The name after an ARFF file's `@relation`. */
  relation?: string;
  source?: TableSource;
}

/** Where a table's rows were read. From `rows[i]` on, rows are on the lines from `lines[i]` on. */
export interface TableSource {
  file: string;
  rows: number[];
  lines: number[];
  /** Of a block: how many of the file's rows come before it. */
  first?: number;
}
