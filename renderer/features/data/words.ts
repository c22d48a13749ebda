import { claimName } from "../../../core/base";
import type { ColumnInfo, ColumnRole, ColumnType, DateOrder, Filter } from "../../../core/data";

export const TYPE_TITLES: Record<ColumnType, string> = {
  integer: "Integer",
  number: "Number",
  text: "Text",
  date: "Date",
};

export const ROLE_TITLES: Record<ColumnRole, string> = {
  input: "Input",
  output: "Output",
  ignore: "Ignore",
};

export const ROLES_HINT = "A model predicts the output columns from the input columns.";

export const holdsNumbers = ({ type }: ColumnInfo): boolean =>
  type === "integer" || type === "number";

/** `wanted`, with a number after it if a column has that name. */
export function freeName(wanted: string, columns: readonly ColumnInfo[]): string {
  return claimName(wanted, new Set(columns.map(({ name }) => name)));
}

export const ORDER_TITLES: Record<DateOrder, string> = {
  dmy: "Day first (31/12/24)",
  mdy: "Month first (12/31/24)",
  ymd: "Year first (24/12/31)",
};

export const TEST_TITLES: Record<Filter["test"], string> = {
  "=": "is",
  "≠": "is not",
  "<": "is less than",
  "≤": "is at most",
  ">": "is more than",
  "≥": "is at least",
  contains: "contains",
  missing: "is missing",
  present: "is not missing",
};
