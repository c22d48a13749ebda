import { openSheet } from "../data/read/openSheet";
import type { ReadOptions } from "../data/read/options";
import type { Detected, OnProgress } from "../data/read/result";
import { scan } from "../data/read/scan";
import type { ByteSource } from "../data/read/source";
import { type ColumnSummary, Summariser, type SummarySink } from "../data/summary/summariser";
import { quoted } from "../data/values/words";

export interface Description {
  rows: number;
  columns: ColumnSummary[];
  detected: Detected;
  warnings: string[];
}

/** The statistics of every column, in bounded memory. */
export async function describeData(
  source: ByteSource,
  options: ReadOptions = {},
  onProgress?: OnProgress,
  createSummariser: () => SummarySink = () => new Summariser(),
): Promise<Description> {
  const sheet = await openSheet(source, options, { onProgress });
  const scanned = await scan(sheet, options, createSummariser, { onProgress });
  const { sink, rowCount, detected, warnings } = scanned;
  const { columns, estimated } = await sink.finish(
    scanned.columns.map(({ field, info }) => ({ field, info })),
  );
  if (estimated.length > 0) {
    const names = estimated.map(quoted).join(", ");
    warnings.push(`${sheet.file}: The number of distinct values is an estimate for ${names}.`);
  }
  return { rows: rowCount, columns, detected, warnings };
}
