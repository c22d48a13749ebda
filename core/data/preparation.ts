import { ReckonError } from "../base";
import {
  columnsOf,
  type Formula,
  isColumn,
  keyOf,
  looksBack,
  partsOf,
  type ValueType,
} from "../formula";
import type { ColumnInfo } from "./table";
import type { DateOrder } from "./values/dates";
import type { DecimalMark } from "./values/numbers";

/** In `accounting` a dash is 0, and in `months` a value such as `Jan-24` is that month's first day. */
export type Notation = "accounting" | "months";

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
  notation?: Notation;
  /** `NA` is a category. */
  keepNa?: boolean;
  derived?: Derivation;
}

/** How a column is computed. */
export interface Derivation {
  formula: Formula;
  /** The columns that the formula names. They may be derived in turn. */
  sources: ColumnInfo[];
}

/** Of a formula with those of its sources written into it, which can double with each column. */
export const MOST_PARTS = 10_000;

/** `describe` gives the column of each name. */
export function derivationOf(formula: Formula, describe: (name: string) => ColumnInfo): Derivation {
  const names = new Set(columnsOf(formula).map(({ name }) => name));
  const derived = { formula, sources: [...names].map(describe) };
  if (partCount(derived) <= MOST_PARTS) return derived;
  throw new ReckonError(
    "With the formulas of the columns that it uses, the formula has more than 10,000 parts.",
    { hint: "Save the table to a file, and go on from that." },
  );
}

export function partCount({ formula, sources }: Derivation): number {
  const counts = new Map(
    sources.map(({ name, preparation }) => [
      name,
      preparation?.derived ? partCount(preparation.derived) : 0,
    ]),
  );
  return partsOf(formula).reduce<number>(
    (count, part) => count + 1 + (isColumn(part) ? (counts.get(part.column) ?? 0) : 0),
    0,
  );
}

/** What a formula takes a column for. */
export const formulaTypeOf = ({ type }: Pick<ColumnInfo, "type">): "number" | "text" | "date" =>
  type === "integer" ? "number" : type;

export const sourceOf = ({ sources }: Derivation, name: string): ColumnInfo =>
  sources.find((source) => source.name === name)!;

/** Whether two columns are computed by the same formulas, down to their raw columns. */
export function isDerivedAlike(one: ColumnInfo, other: ColumnInfo): boolean {
  const [first, second] = [one, other].map(({ preparation }) => preparation?.derived);
  if (!first || !second) return first === second;
  return (
    keyOf(first.formula) === keyOf(second.formula) &&
    first.sources.every((source) => isDerivedAlike(source, sourceOf(second, source.name) ?? source))
  );
}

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
