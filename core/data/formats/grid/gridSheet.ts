import type { ReadOptions } from "../../read/options";
import type { Detected, ReadNotice } from "../../read/result";
import type { Sheet } from "../../read/sheet";
import { rowsPerBlock, valueBlock, type ValueRow } from "../../read/valueBlock";
import { SAMPLE_ROWS } from "./header";
import { findLayout } from "./layout";
import { type Records, RowFilter, sampleOf } from "./rowFilter";

/** Rows of cells in memory, as a spreadsheet has them, with the header still to be found. */
export function gridSheet(
  file: string,
  rows: readonly ValueRow[],
  options: ReadOptions,
  detected: Detected,
  known: ReadNotice[] = [],
): Sheet {
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const text = (record: number, at: number): string => {
    const { cells } = rows[record];
    return at < cells.length && cells[at] === undefined ? "#N/A" : String(cells[at] ?? "");
  };
  const records: Records = {
    count: rows.length,
    line: (record) => rows[record].line,
    width: () => width,
    initial: (record) => text(record, 0).charCodeAt(0) || 0,
    cells: (record) => Array.from({ length: width }, (_, at) => text(record, at)),
  };
  const layout = findLayout(sampleOf(records, SAMPLE_ROWS, options.firstLine), options, width);
  let fraction = 0;
  return {
    file,
    fields: layout.fields,
    detected: () => ({
      ...detected,
      header: layout.header !== undefined,
      headerRows: layout.headerRows || undefined,
      firstLine: layout.firstLine,
    }),
    fractionRead: () => fraction,
    mayHaveTotals: detected.format !== "json",
    *blocks(notices, leftOut) {
      notices.add(...known);
      layout.report(notices);
      const kept = new RowFilter(layout, notices, options, leftOut).selectLast(records);
      const size = rowsPerBlock(width);
      for (let first = 0; first < kept.length; first += size) {
        fraction = Math.min(1, (first + size) / kept.length);
        yield valueBlock(Array.from(kept.subarray(first, first + size), (record) => rows[record]));
      }
    },
  };
}
