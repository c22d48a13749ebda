import { notice } from "../base";
import type {
  ByteSource,
  ColumnSummary,
  OnProgress,
  OutcomeSplit,
  ReadOptions,
  ReadReport,
  SummarisedColumn,
  SummarySink,
} from "../data";
import { openSheet, quoted, scan, Summariser } from "../data";
import { openData } from "./importTable";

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
  const { sink, infos, rowCount, detected, notices } = await (
    options.derive ? summariseBlocks : summariseScan
  )(source, options, createSummariser, onProgress);
  const { columns, estimated } = await sink.finish(infos);
  if (estimated.length > 0) {
    const names = estimated.map(quoted).join(", ");
    const message = `The number of distinct values is an estimate for ${names}.`;
    notices.push(notice("estimate", message, { file: source.name }));
  }
  return { rows: rowCount, columns, detected, notices };
}

type Summarise = (
  source: ByteSource,
  options: ReadOptions,
  createSummariser: () => SummarySink,
  onProgress?: OnProgress,
) => Promise<ReadReport & { sink: SummarySink; infos: SummarisedColumn[]; rowCount: number }>;

/** In the one pass that also finds the columns' types. */
const summariseScan: Summarise = async (source, options, createSummariser, onProgress) => {
  const settings = { onProgress, skipsGaps: true };
  const sheet = await openSheet(source, options, settings);
  const scanned = await scan(sheet, options, createSummariser, settings);
  return { ...scanned, infos: scanned.columns.map(({ field, info }) => ({ field, info })) };
};

/** Formulas need the types first. */
const summariseBlocks: Summarise = async (source, options, _, onProgress) => {
  const data = await openData(source, options, onProgress);
  const sink = new Summariser();
  for await (const { columns, rowCount } of data.blocks()) {
    const parts = columns.map((column) => (column.type === "text" ? column : column.values));
    sink.add(parts, { length: rowCount });
  }
  return { ...data, sink, infos: data.columns.map((info, field) => ({ field, info })) };
};
