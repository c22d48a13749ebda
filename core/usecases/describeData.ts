import { notice } from "../base";
import type {
  ByteSource,
  ColumnSummary,
  OnProgress,
  OutcomeSplit,
  ReadOptions,
  ReadReport,
  SummarySink,
} from "../data";
import { openSheet, quoted, scan, Summariser } from "../data";

export interface Description extends ReadReport {
  rows: number;
  columns: ColumnSummary[];
  /** If an outcome was named. */
  split?: OutcomeSplit;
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
  const { sink, rowCount, detected, notices } = scanned;
  const { columns, estimated } = await sink.finish(
    scanned.columns.map(({ field, info }) => ({ field, info })),
  );
  if (estimated.length > 0) {
    const names = estimated.map(quoted).join(", ");
    const message = `The number of distinct values is an estimate for ${names}.`;
    notices.push(notice("estimate", message, { file: sheet.file }));
  }
  return { rows: rowCount, columns, detected, notices };
}
