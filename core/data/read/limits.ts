import { ReckonError } from "../../base";

export const LIMITS = {
  fileBytes: 64e9,
  unpackedBytes: 4e9,
  /** A file that is read whole: Arrow, and a zip or Parquet file that is packed or piped. */
  heldBytes: 2e9,
  /** One row, or a JSON object that is read whole. */
  rowBytes: 200e6,
  /** The objects and lists within such an object. */
  nested: 5e6,
  rows: 200e6,
  columns: 100_000,
  /** Of a table that is held in memory. */
  cells: 1e9,
  /** Of JSON objects that fill fewer than one cell in 1,000, as when each brings new names. */
  sparseCells: 25e6,
  /** Of a workbook's sheet, or of JSON that is a list of lists. */
  gridCells: 50e6,
  /** Of a row group in Parquet. */
  groupCells: 200e6,
};

/** `what` completes "The limit is 4 GB …". */
export function pastLimit(
  limit: keyof typeof LIMITS,
  what: string,
  hint: string,
  line?: number,
): ReckonError {
  const most = LIMITS[limit];
  const bytes = most >= 1e9 ? `${most / 1e9} GB` : `${most / 1e6} MB`;
  const amount = limit.endsWith("Bytes") ? bytes : most.toLocaleString("en-US");
  return new ReckonError(`This is past the limit of ${amount} ${what}.`, { line, hint });
}

export function checkColumnCount(count: number, line?: number): void {
  if (count <= LIMITS.columns) return;
  throw pastLimit("columns", "columns", "Check the separator, or leave some columns out.", line);
}

export function checkRowCount(count: number | bigint): void {
  if (count > LIMITS.rows) throw pastLimit("rows", "rows", "Split the file.");
}
