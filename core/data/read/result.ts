import type { Notice } from "../../base";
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
  headerRows?: number;
  firstLine?: number;
  dateOrder?: DateOrder;
}

/** Something to know about a file that could be read. A remedy is applied with `withChoice`. */
export type ReadNotice = Notice<ReadOptions>;

export interface ReadReport {
  detected: Detected;
  notices: ReadNotice[];
}

export interface ReadResult extends ReadReport {
  table: Table;
}

/** `fraction` is of the current pass over the file. Throw from the callback to cancel. */
export type OnProgress = (progress: { rows: number; fraction: number }) => void;
