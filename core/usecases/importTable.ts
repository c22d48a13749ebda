import { countTo } from "../base";
import type {
  ByteSource,
  DataSet,
  OnProgress,
  ReadOptions,
  ReadResult,
  ScanSettings,
} from "../data";
import { checkFits, LIMITS } from "../data";
import { openSheet, openSource, scan, selectRows, sourceOfText, TableBuilder } from "../data";

export interface Preview extends ReadResult {
  /** If false, later rows may still change a column's type or raise a notice. */
  isComplete: boolean;
}

/** Reads a whole table into memory. */
export function importTable(
  source: ByteSource,
  options: ReadOptions = {},
  onProgress?: OnProgress,
): Promise<ReadResult> {
  return read(source, options, { onProgress });
}

/** Reads text that was pasted, from a spreadsheet for example. */
export function importText(
  text: string,
  name?: string,
  options: ReadOptions = {},
): Promise<ReadResult> {
  return importTable(sourceOfText(text, name), { ...options, encoding: undefined });
}

/** The first `rows` rows, by the same reader. Types and notices may come from a few more. */
export async function previewSource(
  source: ByteSource,
  options: ReadOptions,
  rows: number,
): Promise<Preview> {
  const preview = await read(source, options, { enoughRows: Math.max(rows + 1, 1000) });
  if (preview.table.rowCount <= rows) return preview;
  const table = selectRows(preview.table, countTo(rows));
  return { ...preview, table: { ...table, source: preview.table.source } };
}

async function read(
  source: ByteSource,
  options: ReadOptions,
  settings: ScanSettings,
): Promise<Preview> {
  const sheet = await openSheet(source, options, settings);
  // A row or a cell takes at least a byte of text.
  const mayBeHuge = (source.slices?.size ?? source.mostBytes ?? 0) > LIMITS.rows;
  if (mayBeHuge && !settings.enoughRows && sheet.detected().format === "delimited")
    await checkFits(sheet, settings.onProgress);
  const scanned = await scan(sheet, options, () => new TableBuilder(sheet.file), settings);
  const { sink, columns, detected, notices, isComplete } = scanned;
  const table = sink.finish(columns, sheet.relation);
  if (!options.derive) return { table, detected, notices, isComplete };
  const derived = (await import("./deriveColumns")).deriveColumns(table, options.derive);
  return { table: derived.table, detected, notices: [...notices, ...derived.notices], isComplete };
}

/** Opens a table that may be larger than memory, to read it in blocks. */
export async function openData(
  source: ByteSource,
  options: ReadOptions,
  onProgress?: OnProgress,
): Promise<DataSet> {
  const data = await openSource(source, options, onProgress);
  if (!options.derive) return data;
  return (await import("./deriveColumns")).deriveInBlocks(data, options.derive);
}
