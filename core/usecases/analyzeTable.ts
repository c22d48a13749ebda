import { testColumn } from "../analytics/columnTest";
import { ReckonError } from "../base/errors";
import { findColumn } from "../data/columns";
import type { WindowTestSettings } from "../data/preparation";
import { placeOfRow } from "../data/rows";
import type { Table } from "../data/table";

export interface AnalysisRequest extends WindowTestSettings {
  value: string;
  /** Without it, time is the row number. */
  time?: string;
  /** Only the last row of each window that passes. */
  ends?: boolean;
}

/** The sorted rows of the windows that pass a test. */
export function analyzeTable(table: Table, request: AnalysisRequest): Int32Array {
  const { value, time, ends = false } = request;
  try {
    const times = time === undefined ? undefined : findColumn(table, time);
    return testColumn(findColumn(table, value), times, request, ends);
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    const { row } = error.place;
    throw error.at(row === undefined ? { file: table.source?.file } : placeOfRow(table, row));
  }
}
