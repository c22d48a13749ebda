import type { ColumnInfo } from "./table";
import type { BinaryOperation, UnaryOperation } from "./series/operations";
import type { DateOrder } from "./values/dates";
import type { DecimalMark } from "./values/numbers";

/** What was done to a column's raw values, so that it can be done to other data. Plain JSON. */
export interface Preparation {
  /** Words that count as missing, besides the usual ones. */
  missing?: string[];
  /** Spellings that were replaced. */
  merges?: [from: string, to: string][];
  /** A spelling that differs from a known category only by case or spaces is that category. */
  mergeCase?: boolean;
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  derived?: Derivation;
}

/** How a column is computed. It holds its sources whole, and they may be derived in turn. */
export type Derivation =
  | { kind: "unary"; operation: UnaryOperation; source: ColumnInfo }
  /** A column added to a column of dates holds times of day, and the result is dates. */
  | { kind: "binary"; operation: BinaryOperation; source: ColumnInfo; operand: ColumnInfo | number }
  /** Each value less the one before it, so that no row uses the future. The first is missing. */
  | { kind: "delta"; source: ColumnInfo }
  /** 1 in the rows that end a passing window of any (union) or every test, and otherwise 0. */
  | { kind: "window"; combine: "union" | "intersection"; tests: DerivedWindowTest[] };

export interface DerivedWindowTest extends WindowTestSettings {
  source: ColumnInfo;
  time?: ColumnInfo;
}

/** A window test as a user states it. */
export interface WindowTestSettings {
  test: "value" | "mean" | "slope" | "monotonic" | "transition";
  /** On dates: seconds, or text with a unit, such as `15m`. */
  window: number | string;
  /** A name, number or sign. The default is GT. */
  compare?: number | string;
  /** A slope on dates is per second, or text with a unit, such as `5/m`. */
  threshold?: number | string;
  /** Makes a mean test bounded: `compare` and `threshold` are then the upper limit. */
  lower?: { compare: number | string; threshold: number };
  absolute?: boolean;
  allowResets?: boolean;
}

/** The columns that must be in a file for `columns` to be made from it. */
export function rawColumnsOf(columns: readonly ColumnInfo[]): ColumnInfo[] {
  const raw = columns.flatMap((column) => {
    const derived = column.preparation?.derived;
    return derived ? rawColumnsOf(sourcesOf(derived)) : [column];
  });
  return [...new Map(raw.map((column) => [column.name, column])).values()];
}

function sourcesOf(derived: Derivation): ColumnInfo[] {
  if (derived.kind === "window") {
    return derived.tests.flatMap(({ source, time }) => (time ? [source, time] : [source]));
  }
  const hasColumnOperand = derived.kind === "binary" && typeof derived.operand !== "number";
  return hasColumnOperand ? [derived.source, derived.operand as ColumnInfo] : [derived.source];
}
