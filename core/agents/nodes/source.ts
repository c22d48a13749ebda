import { ReckonError } from "../../base/errors";
import { notice } from "../../base/notices";
import { cellAt, findColumn } from "../../data/columns";
import { refuseOpenOrder } from "../../data/read/dateQuestion";
import { placeOfRow } from "../../data/rows";
import type { Column, Table } from "../../data/table";
import { DAY, formatDate, hasTimeOfDay } from "../../data/values/dates";
import { type Batch, type Field, select } from "../batch";
import type { Report } from "./stage";

const LAST_DATE = 8.64e15;

/** Marks the columns that have times of day, for a table that is about to be cut into pieces. */
export function markTimes(table: Table): Table {
  const columns = table.columns.map((column) =>
    column.type === "date" && hasTimeOfDay(column.values) ? { ...column, timed: true } : column,
  );
  return { ...table, columns };
}

/** Numbers the rows of a source's tables, one table after another, and reads their times. */
export function batchMaker(
  source: string,
  time: string | undefined,
  report: Report,
): (table: Table) => Batch {
  let count = 0;
  const withTimeOfDay = new Set<string>();

  /** Unless marked, dates show a time from the first that has one on, wherever the tables are cut. */
  function fieldFor(column: Column): Field {
    if (column.type !== "date") return { at: (row) => cellAt(column, row), column: () => column };
    const { name, values } = column;
    if (column.timed) withTimeOfDay.add(name);
    const from = withTimeOfDay.has(name) ? 0 : values.findIndex((date) => Math.abs(date % DAY) > 0);
    if (from >= 0) withTimeOfDay.add(name);
    return {
      at: (row) =>
        Number.isNaN(values[row])
          ? null
          : formatDate(values[row], from >= 0 && row >= from, column.zoned),
      column: () => column,
    };
  }

  return (table) => {
    const rows = new Float64Array(table.rowCount);
    for (let index = 0; index < rows.length; index++) rows[index] = count++;
    const times = time ? timesOf(table, time) : undefined;
    const batch: Batch = {
      source,
      rows,
      times,
      fields: new Map(table.columns.map((column) => [column.name, fieldFor(column)])),
      steps: new Map(),
      placeOf: (index) => ({ ...placeOfRow(table, index), row: rows[index] }),
    };
    if (!times || times.every(isTime)) return batch;
    const timed = [...rows.keys()].filter((index) => {
      if (isTime(times[index])) return true;
      report(
        notice(
          "skipped-row",
          `"${time}" has no time here. The row was skipped.`,
          batch.placeOf(index),
        ),
      );
      return false;
    });
    return select(batch, timed);
  };
}

const isTime = (time: number): boolean => Math.abs(time) <= LAST_DATE;

function timesOf(table: Table, name: string): Float64Array {
  const column = findColumn(table, name);
  if (column.type === "date") return column.values;
  if (column.type !== "text") return column.values.map((seconds) => Math.round(seconds * 1000));
  if (column.codes.every((code) => code < 0)) return new Float64Array(table.rowCount).fill(NaN);
  refuseOpenOrder(column);
  throw new ReckonError(`The clock follows "${name}", which holds text.`, {
    file: table.source?.file,
    hint: "Choose a column of dates, or of seconds.",
  });
}
