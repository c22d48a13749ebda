import { checkChoice, countWhile, ReckonError } from "../../base";
import { cellsOf, noSuchColumn } from "../columns";
import { checkRow, columnFromValues, type Row, tableFromRows } from "../rows";
import type { Cell, Table } from "../table";
import { Series, type SeriesState, type SeriesType } from "./series";

/** A column's name, or its position from 0. */
export type ColumnKey = string | number;

/** A row's values in the order of the columns, or by name as `getRow` gives them. */
type RowValues = readonly unknown[] | Readonly<Record<string, unknown>>;

const STATISTICS = ["sum", "mean", "min", "max", "variance", "std"] as const;

/** A table as plain JSON. */
export type SeriesTableState = [name: string, series: SeriesState][];

/** Named series of one length, changed in place. Once locked, a new row drops the oldest. */
export class SeriesTable {
  /** Counts changes, so that whoever read the table can tell that it has changed. */
  version = 0;
  private titles: string[] = [];
  private series: Series[];

  /** With a capacity, the table starts locked. */
  constructor(names: readonly string[], capacity?: number) {
    if (!Array.isArray(names)) throw new ReckonError("A table needs a list of column names.");
    this.series = names.map(() => new Series(capacity));
    this.setNames(names);
  }

  /** Dates become ISO text. */
  static fromTable({ columns }: Table): SeriesTable {
    return SeriesTable.restore(
      columns.map((column) => [column.name, Series.from(cellsOf(column)).snapshot()]),
    );
  }

  static fromRows(rows: readonly Readonly<Record<string, unknown>>[]): SeriesTable {
    return SeriesTable.fromTable(tableFromRows(rows));
  }

  /** The inverse of `snapshot`. */
  static restore(state: SeriesTableState): SeriesTable {
    const table = new SeriesTable(state.map(([name]) => name));
    table.series = state.map(([, series]) => Series.restore(series));
    return table;
  }

  snapshot(): SeriesTableState {
    return this.series.map((series, at) => [this.titles[at], series.snapshot()]);
  }

  copy(): SeriesTable {
    return SeriesTable.restore(this.snapshot());
  }

  /** As a `Table`, to analyse, train on or write. */
  toTable(): Table {
    const columns = this.series.map((series, at) =>
      columnFromValues(this.titles[at], series.values()),
    );
    return { rowCount: this.rowCount, columns };
  }

  get rowCount(): number {
    return this.series[0]?.size() ?? 0;
  }

  get names(): string[] {
    return [...this.titles];
  }

  get types(): SeriesType[] {
    return this.series.map((series) => series.type);
  }

  get capacity(): number {
    return this.series[0]?.capacity ?? 0;
  }

  /** A capacity can only be raised. */
  set capacity(capacity: number) {
    this.changeEach((series) => (series.capacity = capacity));
  }

  get calculatesOnAdd(): boolean {
    return this.series.some((series) => series.calculatesOnAdd);
  }

  set calculatesOnAdd(calculates: boolean) {
    this.changeEach((series) => (series.calculatesOnAdd = calculates));
  }

  isLocked(): boolean {
    return this.series.some((series) => series.isLocked());
  }

  lock(): void {
    this.changeEach((series) => series.lock());
  }

  unlock(): void {
    this.changeEach((series) => series.unlock());
  }

  /** A column's position. One that the table lacks is an error, here and in every other method. */
  columnIndex(column: ColumnKey): number {
    const at = typeof column === "number" ? column : this.titles.indexOf(column);
    if (at in this.titles) return at;
    throw noSuchColumn(String(column), this.titles);
  }

  /** A copy, since the columns must stay of one length. */
  getColumn(column: ColumnKey): Series {
    return this.seriesOf(column).copy();
  }

  /** Leaves missing values out, and is null without any others. The variance is that of a sample. */
  statistic(column: ColumnKey, name: (typeof STATISTICS)[number]): number | null {
    checkChoice(name, STATISTICS, "statistic");
    return this.seriesOf(column)[name]();
  }

  /** `values` has one for each row. */
  setColumn(column: ColumnKey, values: Iterable<unknown>): void {
    this.seriesOf(column).replace(checkCount([...values], this.rowCount, "rows"));
    this.version++;
  }

  /** Sets a column to one value: in the given rows, or in all. */
  fillColumn(column: ColumnKey, value: unknown, rows?: readonly number[]): void {
    if (!rows) return this.setColumn(column, new Array(this.rowCount).fill(value));
    for (const row of rows) this.checkRow(row);
    for (const row of rows) this.setCell(row, column, value);
  }

  duplicateColumn(column: ColumnKey, name: string): void {
    const copy = this.getColumn(column);
    this.titles = checkNames([...this.titles, name]);
    this.series.push(copy);
    this.version++;
  }

  renameColumn(column: ColumnKey, name: string): void {
    this.setNames(this.titles.with(this.columnIndex(column), name));
  }

  setNames(names: readonly string[]): void {
    this.titles = checkNames(checkCount(names, this.series.length, "columns"));
    this.version++;
  }

  /** Converts every column, or none if one cannot be. */
  setTypes(types: readonly SeriesType[]): void {
    checkCount(types, this.series.length, "columns");
    const converted = this.series.map((series) => series.copy());
    converted.forEach((series, at) => series.convert(types[at]));
    this.series = converted;
    this.version++;
  }

  getCell(row: number, column: ColumnKey): Cell {
    return this.seriesOf(column).get(this.checkRow(row));
  }

  setCell(row: number, column: ColumnKey, value: unknown): void {
    this.seriesOf(column).set(this.checkRow(row), value);
    this.version++;
  }

  getRow(row: number): Row {
    return Object.fromEntries(this.titles.map((name, at) => [name, this.getCell(row, at)]));
  }

  setRow(row: number, given: RowValues): void {
    const values = this.inOrder(given);
    this.checkEach((at) => [values[at]]);
    this.changeEach((series, at) => series.set(this.checkRow(row), values[at]));
  }

  addRow(given: RowValues): void {
    const values = this.inOrder(given);
    this.checkEach((at) => [values[at]]);
    this.changeEach((series, at) => series.add(values[at]));
  }

  /** Adds the rows of a table with the same column names, and returns how many there were. */
  append(other: SeriesTable): number {
    checkCount(other.titles, this.series.length, "columns");
    const { rowCount } = other;
    const added = this.titles.map((name) => other.seriesOf(name));
    this.checkEach((at) => added[at].values());
    this.changeEach((series, at) => series.append(added[at]));
    return rowCount;
  }

  /** The first row that holds `value`, or −1. With `isSorted`, it searches by halving. */
  indexOf(column: ColumnKey, value: Cell, isSorted = false): number {
    const series = this.seriesOf(column);
    const wanted = series.type === "text" && value !== null ? String(value) : value;
    if (!isSorted) return series.indexOf(wanted);
    const isBefore = (row: number): boolean =>
      wanted !== null && (series.get(row) ?? wanted) < wanted;
    const low = countWhile(series.size(), isBefore);
    // Missing values may lie anywhere, so halving can end early.
    for (let row = low; row < series.size(); row++) {
      const cell = series.get(row);
      if (cell === wanted) return row;
      if (cell !== null && wanted !== null && cell > wanted) break;
    }
    return -1;
  }

  /** The row that `indexOf` finds, or null. */
  findRow(column: ColumnKey, value: Cell, isSorted = false): Row | null {
    const row = this.indexOf(column, value, isSorted);
    return row < 0 ? null : this.getRow(row);
  }

  /** A new table of the given rows. */
  select(rows: readonly number[]): SeriesTable {
    return SeriesTable.restore(
      this.series.map((series, at) => [this.titles[at], series.select(rows).snapshot()]),
    );
  }

  /** A new table of the rows whose value lies from `low` to `high`, both included. */
  selectRange(column: ColumnKey, low: number | string, high: number | string): SeriesTable {
    const cells = this.seriesOf(column).values();
    return this.select(
      cells.flatMap((cell, row) => (cell !== null && cell >= low && cell <= high ? [row] : [])),
    );
  }

  private seriesOf(column: ColumnKey): Series {
    return this.series[this.columnIndex(column)];
  }

  private inOrder(values: RowValues): readonly unknown[] {
    if (Array.isArray(values)) return checkCount(values, this.series.length, "columns");
    const ordered: unknown[] = [];
    const named = checkCount(Object.entries(values), this.series.length, "columns");
    for (const [name, value] of named) ordered[this.columnIndex(name)] = value;
    return ordered;
  }

  /** Comes before a change, so that one which is refused leaves every column as it was. */
  private checkEach(valuesFor: (at: number) => unknown[]): void {
    this.series.forEach((series, at) => series.check(valuesFor(at), `"${this.titles[at]}"`));
  }

  private changeEach(change: (series: Series, at: number) => unknown): void {
    this.series.forEach(change);
    this.version++;
  }

  private checkRow(row: number): number {
    checkRow(row, this.rowCount);
    return row;
  }
}

function checkCount<Item>(items: readonly Item[], count: number, unit: string): readonly Item[] {
  if (items.length === count) return items;
  throw new ReckonError(`The table has ${count} ${unit}, but ${items.length} were given.`);
}

function checkNames(names: readonly string[]): string[] {
  if (new Set(names).size === names.length) return [...names];
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  throw new ReckonError(`The table already has a column "${repeated}".`);
}
