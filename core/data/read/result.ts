import type { Format } from "../formats/catalog";
import type { Table } from "../table";
import type { DateOrder } from "../values/dates";
import type { DecimalMark } from "../values/numbers";
import type { ReadOptions } from "./options";

/** How a file was read. Each field but `sheets` has a namesake in the read options. */
export interface Detected {
  format: Format;
  encoding?: string;
  delimiter?: string;
  decimal?: DecimalMark;
  sheet?: string;
  sheets?: string[];
  header?: boolean;
  firstLine?: number;
  dateOrder?: DateOrder;
}

/** Something that the user should know about a file that could be read. */
export interface Problem {
  code:
    | "skipped-lines"
    | "short-rows"
    | "stray-words"
    | "similar-categories"
    | "date-order"
    | "decimal-mark"
    | "header"
    | "sheets"
    | "encoding"
    | "totals"
    | "values";
  message: string;
  column?: string;
  /** The first few lines concerned. */
  lines: number[];
  /** Each is applied with `withChoice`. `flag` does the same on the command line. */
  choices: { label: string; options: ReadOptions; flag?: string }[];
}

export interface ReadReport {
  detected: Detected;
  problems: Problem[];
  /** The problems as sentences for the command line. */
  warnings: string[];
}

export interface ReadResult extends ReadReport {
  table: Table;
}

/** `fraction` is of the current pass over the file. Throw from the callback to cancel. */
export type OnProgress = (progress: { rows: number; fraction: number }) => void;
