import { clamp, countTo, notice, ReckonError } from "../../base";
import type { Column, Table } from "../../data";
import {
  cellAt,
  DAY,
  findColumn,
  formatDate,
  hasTimeOfDay,
  placeOfRow,
  refuseOpenOrder,
  selectRows,
} from "../../data";
import type { Earlier } from "../../formula";
import { columnAdder, type NamedFormula } from "../../rules";
import { type Batch, type Field, select } from "../batch";
import type { Memory, Position } from "../running/checkpoint";
import { liveHistory } from "./history";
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
  history?: unknown;
}

/** Numbers the rows of a source's tables, one table after another, and reads their times. */
export class Intake implements Memory<IntakeState> {
  readonly position: Position = { rowAtPlace: 0, nextRow: 0 };
  /** The number of the next row that the feed gives. */
  count = 0;
  private withTimeOfDay = new Set<string>();
  private readonly history: { earlier: Earlier; memory: Memory };
  private readonly addColumns?: ReturnType<typeof columnAdder>;
  private current?: Pick<Batch, "placeOf">;

  constructor(
    private readonly source: string,
    private readonly time: string | undefined,
    private readonly report: Report,
    formulas: readonly NamedFormula[] = [],
  ) {
    this.history = liveHistory(report, () => this.current!);
    if (formulas.length > 0) this.addColumns = columnAdder(formulas, this.history.earlier);
  }

  save(): IntakeState {
    const history = this.addColumns && { history: this.history.memory.save() };
    return { ...this.position, withTimeOfDay: [...this.withTimeOfDay], ...history };
  }

  restore({ withTimeOfDay, history, ...position }: IntakeState): void {
    if (history) this.history.memory.restore(history);
    Object.assign(this.position, position);
    this.count = position.rowAtPlace;
    this.withTimeOfDay = new Set(withTimeOfDay);
  }

  /** The rows that the feed gives from now on are all new. */
  skipNothing(): void {
    this.count = Math.max(this.count, this.position.nextRow);
  }

  /** Leaves out rows without a time, and those that were taken in before the agent last stopped. */
  batchOf(given: Table): Batch {
    const { source, time, position } = this;
    const seen = clamp(position.nextRow - this.count, 0, given.rowCount);
    const fresh = seen > 0 ? selectRows(given, countTo(given.rowCount - seen, seen)) : given;
    this.count += seen;
    const rows = new Float64Array(fresh.rowCount);
    for (let index = 0; index < rows.length; index++) rows[index] = this.count++;
    const placeOf: Batch["placeOf"] = (index) => ({
      ...placeOfRow(given, seen + index),
      row: rows[index],
    });
    this.current = { placeOf };
    const table = this.addColumns?.({ ...fresh, rowNumbers: rows }) ?? fresh;
    const times = time ? timesOf(table, time) : undefined;
    const batch: Batch = {
      source,
      rows,
      times,
      fields: new Map(table.columns.map((column) => [column.name, this.fieldFor(column)])),
      steps: new Map(),
      placeOf,
    };
    if (!times || times.every(isTime)) return batch;
    const kept = [...rows.keys()].filter((index) => {
      if (isTime(times[index])) return true;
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
