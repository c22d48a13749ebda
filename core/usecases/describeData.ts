import { openSheet } from "../data/read/openSheet";
import type { ReadOptions } from "../data/read/options";
import type { Detected, OnProgress } from "../data/read/result";
import { scan } from "../data/read/scan";
import type { ByteSource } from "../data/read/source";
import { type ColumnSummary, Summariser } from "../data/summary/summariser";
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
): Promise<Description> {
  const sheet = await openSheet(source, options, { onProgress });
  const scanned = await scan(sheet, options, () => new Summariser(), { onProgress });
  const { sink, rowCount, columns, detected, warnings } = scanned;
  const estimated = columns
    .filter(({ field }) => sink.isEstimate(field))
    .map(({ info }) => quoted(info.name));
  if (estimated.length > 0) {
    warnings.push(
      `${sheet.file}: The number of distinct values is an estimate for ${estimated.join(", ")}.`,
    );
  }
  return {
    rows: rowCount,
    columns: columns.map(({ field, info }) => sink.summary(field, info)),
    detected,
    warnings,
  };
}
