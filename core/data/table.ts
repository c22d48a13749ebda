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
}

/** Missing is NaN. A date is a wall-clock time, held as the milliseconds it would have in UTC. */
export interface NumericColumn extends ColumnInfo {
  type: "integer" | "number" | "date";
  values: Float64Array;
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
}
