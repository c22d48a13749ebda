import { deriveColumn, testColumn } from "../analytics";
import { notice, type Notice, ReckonError } from "../base";
import { type Column, findColumn, placeOfRow, steadyClock, type Table } from "../data";
import type { WindowTestSettings } from "../formula";

export interface AnalysisRequest extends WindowTestSettings {
  value: string;
  /** Without it, `window` is a number of rows. */
  time?: string;
  /** A column of times such as 14:05, if `time` holds only the days. */
  timeOfDay?: string;
  /** Only the last row of each window that passes. */
  ends?: boolean;
}

/** The sorted rows of the windows that pass a test. */
export function analyzeTable(table: Table, request: AnalysisRequest): Int32Array {
  const { value, ends = false } = request;
  try {
    return testColumn(findColumn(table, value), timeColumn(table, request), request, ends);
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    const { row } = error.place;
    throw error.at(row === undefined ? { file: table.source?.file } : placeOfRow(table, row));
  }
}

export function timeColumn(
  table: Table,
  { time, timeOfDay }: Pick<AnalysisRequest, "time" | "timeOfDay">,
): Column | undefined {
  if (time === undefined) return undefined;
  if (timeOfDay === undefined) return findColumn(table, time);
  return deriveColumn(table, time, {
    op: "atTime",
    args: [{ column: time }, { column: timeOfDay }],
  });
}

/** Says where the analysis takes a step back in time for the end of summer time. */
export function clockChangeNotices(dates: Float64Array, table: Table): Notice[] {
  const steady = steadyClock();
  const message = "The clocks go back an hour here, as summer time ends. That hour counts twice.";
  const notices: Notice[] = [];
  let added = 0;
  dates.forEach((date, row) => {
    const now = steady(date) - date;
    if (!(now > added)) return;
    added = now;
    notices.push(notice("clock-change", message, placeOfRow(table, row)));
  });
  return notices;
}
