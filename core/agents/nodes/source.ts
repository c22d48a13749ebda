import { notice, ReckonError } from "../../base";
import type { Column, Table } from "../../data";
import {
  cellAt,
  DAY,
  findColumn,
  formatDate,
  hasTimeOfDay,
  placeOfRow,
  refuseOpenOrder,
} from "../../data";
import { type Batch, type Field, select } from "../batch";
import type { Memory, Position } from "../running/checkpoint";
import type { Report } from "./stage";

const LAST_DATE = 8.64e15;

/** Marks the columns that have times of day, for a table that is about to be cut into pieces. */
export function markTimes(table: Table): Table {
  const columns = table.columns.map((column) =>
    column.type === "date" && hasTimeOfDay(column.values) ? { ...column, timed: true } : column,
  );
  return { ...table, columns };
}

interface IntakeState extends Position {
  withTimeOfDay: string[];
}

/** Numbers the rows of a source's tables, one table after another, and reads their times. */
export class Intake implements Memory<IntakeState> {
  readonly position: Position = { rowAtPlace: 0, nextRow: 0 };
  /** The number of the next row that the feed gives. */
  count = 0;
  private withTimeOfDay = new Set<string>();

  constructor(
    private readonly source: string,
    private readonly time: string | undefined,
    private readonly report: Report,
  ) {}

  save(): IntakeState {
    return { ...this.position, withTimeOfDay: [...this.withTimeOfDay] };
  }

  restore({ withTimeOfDay, ...position }: IntakeState): void {
    Object.assign(this.position, position);
    this.count = position.rowAtPlace;
    this.withTimeOfDay = new Set(withTimeOfDay);
  }

  /** The rows that the feed gives from now on are all new. */
  skipNothing(): void {
    this.count = Math.max(this.count, this.position.nextRow);
  }

  /** Leaves out rows without a time, and those that were taken in before the agent last stopped. */
  batchOf(table: Table): Batch {
    const { source, time, position } = this;
    const rows = new Float64Array(table.rowCount);
    for (let index = 0; index < rows.length; index++) rows[index] = this.count++;
    const times = time ? timesOf(table, time) : undefined;
    const batch: Batch = {
      source,
      rows,
      times,
      fields: new Map(table.columns.map((column) => [column.name, this.fieldFor(column)])),
      steps: new Map(),
      placeOf: (index) => ({ ...placeOfRow(table, index), row: rows[index] }),
    };
    if (rows[0] >= position.nextRow && (!times || times.every(isTime))) return batch;
    const kept = [...rows.keys()].filter((index) => {
      if (rows[index] < position.nextRow) return false;
      if (!times || isTime(times[index])) return true;
      const message = `"${time}" has no time here. The row was skipped.`;
      this.report(notice("skipped-row", message, batch.placeOf(index)));
      return false;
    });
    return select(batch, kept);
  }

  /** Unless marked, dates show a time from the first that has one on, wherever the tables are cut. */
  private fieldFor(column: Column): Field {
    const { withTimeOfDay } = this;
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
