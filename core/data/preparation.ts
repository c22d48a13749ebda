import { ReckonError } from "../base";
import { type Call, columnsOf, looksBack, type ValueType } from "../formula";
import type { ColumnInfo } from "./table";
import type { DateOrder } from "./values/dates";
import type { DecimalMark } from "./values/numbers";

/** What was done to a column's raw values, so that it can be done to other data. Plain JSON. */
export interface Preparation {
  /** Words that count as missing, besides the usual ones. */
  missing?: string[];
  /** Spellings that were replaced. */
  merges?: [from: string, to: string][];
  /**
   * Whether spellings that differ only by case or spaces are one category. Unless it is false,
   * they are so to a model.
   */
  mergeCase?: boolean;
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** The latest year that two digits can mean. */
  lastYear?: number;
  /** `NA` is a category. */
  keepNa?: boolean;
  derived?: Derivation;
}

/** How a column is computed. */
export interface Derivation {
  formula: Call;
  /** The columns that the formula names. They may be derived in turn. */
  sources: ColumnInfo[];
}

/** `describe` gives the column of each name. */
export function derivationOf(formula: Call, describe: (name: string) => ColumnInfo): Derivation {
  const names = new Set(columnsOf(formula).map(({ name }) => name));
  if (names.size === 0) throw new ReckonError("A derived column must be made from another column.");
  return { formula, sources: [...names].map(describe) };
}

export const sourceOf = ({ sources }: Derivation, name: string): ColumnInfo =>
  sources.find((source) => source.name === name)!;

/** One use of a column. `as` is what a formula takes it for. */
export interface ColumnUse {
  column: ColumnInfo;
  as?: ValueType;
}

/** Each use of a raw column in making `columns`. A derived one that is `given` counts as raw. */
export function usesOf(
  columns: readonly ColumnInfo[],
  given: (column: ColumnInfo) => boolean = () => false,
): ColumnUse[] {
  const search = (use: ColumnUse): ColumnUse[] => {
    const derived = use.column.preparation?.derived;
    if (!derived || given(use.column)) return [use];
    return columnsOf(derived.formula).flatMap(({ name, as }) =>
      search({ column: sourceOf(derived, name), as }),
    );
  };
  return columns.flatMap((column) => search({ column }));
}

/** The columns that must be in a file for `columns` to be made from it. */
export function rawColumnsOf(...args: Parameters<typeof usesOf>): ColumnInfo[] {
  return [...new Map(usesOf(...args).map(({ column }) => [column.name, column])).values()];
}

/** Whether the column's own formula needs earlier rows. */
export function needsHistory({ preparation }: ColumnInfo): boolean {
  return preparation?.derived !== undefined && looksBack(preparation.derived.formula);
}
