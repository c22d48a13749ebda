import type { Format } from "../formats/catalog";
import { type Preparation, rawColumnsOf } from "../preparation";
import type { ColumnInfo, ColumnKind, ColumnRole, ColumnType } from "../table";
import type { DateOrder } from "../values/dates";
import type { DecimalMark } from "../values/numbers";

/** Choices that overrule detection. Plain JSON. */
export interface ReadOptions {
  format?: Format;
  encoding?: string;
  /** One character. A space means runs of spaces and tabs. */
  delimiter?: string;
  decimal?: DecimalMark;
  /** A sheet's name, or its number from 1. */
  sheet?: string;
  header?: boolean;
  /** How many rows the header has, with any groups above its names and units below them. */
  headerRows?: number;
  /** If the header is one name short, whether it is that of the first column or of the last. */
  rowNames?: boolean;
  /** A quote always opens a value, even where the lines after it look like rows. */
  trustQuotes?: boolean;
  /** The line, from 1, of the header (or of the first row, if there is no header). */
  firstLine?: number;
  /** The last line of the table. Nothing up to it is taken for a closing note. */
  lastLine?: number;
  /** Reads closing notes as rows. */
  keepNotes?: boolean;
  /** Totals that add up are left out. `false` keeps them; `true` also drops closing ones in doubt. */
  skipTotals?: boolean;
  dateOrder?: DateOrder;
  /** The latest year that two digits can mean. */
  lastYear?: number;
  /** Words that count as missing, besides the usual ones. */
  missing?: string[];
  /** Merges categories that differ only by case or spaces. */
  mergeCase?: boolean;
  /** In a column of only yes and no, merges `Y`, `yes` and `TRUE`, and likewise for no. */
  mergeYesNo?: boolean;
  /** Choices for single columns. Of several for one column, the later wins. */
  columns?: ColumnOptions[];
  /** Further columns, each from a formula over those before it. */
  derive?: Formulas;
  /** In a growing file, only these columns hold to their first type. Others may turn to text. */
  needed?: string[];
}

/** `{ ratio: "debt / income" }`, or `["ratio=debt / income"]`. */
export type Formulas = Record<string, string> | string[];

export interface ColumnOptions {
  name: string;
  type?: ColumnType;
  kind?: ColumnKind;
  role?: ColumnRole;
  missing?: string[];
  /** Treats whatever does not fit the column's type as missing. */
  strayAsMissing?: boolean;
  mergeCase?: boolean;
  mergeYesNo?: boolean;
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  lastYear?: number;
  /** Numbers keep every digit: if one has more than a double holds, the column stays text. */
  exact?: boolean;
  /** It is no error if the file lacks this column. */
  optional?: boolean;
  /** How the column was read before. Its mark yields to what the file shows; the rest only to the user. */
  usual?: Pick<Preparation, "decimal" | "dateOrder" | "lastYear" | "keepNa" | "notation">;
}

/** `options` with a remedy's options, or any other change, laid over them. */
export function withChoice(options: ReadOptions, choice: ReadOptions): ReadOptions {
  return {
    ...options,
    ...choice,
    columns: [...(options.columns ?? []), ...(choice.columns ?? [])],
  };
}

/** Options that read a new file as `columns` were read, so that `007` stays a category, say. */
export function optionsToMatch(
  columns: readonly ColumnInfo[],
  options: ReadOptions = {},
): ReadOptions {
  const matched = rawColumnsOf(columns).map(({ name, type, preparation = {} }): ColumnOptions => ({
    name,
    optional: true,
    type: type === "integer" ? "number" : type,
    missing: preparation.missing,
    usual: {
      decimal: preparation.decimal,
      dateOrder: preparation.dateOrder,
      lastYear: preparation.lastYear,
      keepNa: preparation.keepNa,
      notation: preparation.notation,
    },
  }));
  return withChoice({ columns: matched }, options);
}
