import { checkChoice, ReckonError } from "../../base";
import { applyToEach, arithmetic, type OperationName } from "../../formula";
import { toCell } from "../rows";
import type { Cell } from "../table";
import { CellIndex } from "./cellIndex";
import { Moments } from "./moments";

const TYPES = ["integer", "number", "text"] as const;

export type SeriesType = (typeof TYPES)[number];

/** A series as plain JSON. */
export interface SeriesState {
  values: Cell[];
  type: SeriesType;
  capacity: number;
  locked: boolean;
  calculatesOnAdd: boolean;
  /** Where a long ring parts its values for its statistics, on which their last digit may depend. */
  olderCount?: number;
}

/** The operations that `apply` takes. */
export const ELEMENT_WISE = arithmetic(1);

const compute = (op: OperationName, ...args: Float64Array[]): Float64Array =>
  applyToEach(
    { op },
    args.map((values) => ({ values })),
  ).values;

const DEFAULT_CAPACITY = 10;
/** Up to this size, a ring works its statistics out afresh. */
const SHORT = 64;
/** An index costs about as much as so many searches from end to end. */
const SEARCHES_FOR_INDEX = 16;
/** A Map holds no more than 2^24 keys. */
const MOST_INDEXED = 8_000_000;

/**
 * A history of values that grows, or once locked drops its oldest. Index 0 is the oldest. It is
 * promoted from integer to number as values require, and refuses text once it holds numbers.
 * Null, undefined, NaN and infinities
 * are missing; statistics leave them out, are null without values, and are an error on text.
 */
export class Series implements Iterable<Cell> {
  /** Counts changes, so that whoever read the series can tell that it has changed. */
  version = 0;
  /** Keeps statistics on each addition, and not when they are asked for. */
  calculatesOnAdd = false;
  private cells: Cell[] = [];
  /** How many cells at the start have been dropped. */
  private dropped = 0;
  private room: number;
  private locked: boolean;
  private valueType: SeriesType = "integer";
  // Statistics never subtract a dropped value. `older` holds those of each tail of the first
  // `olderCount` values, longest last, and `newer` those of the `newerCount` values after them.
  private olderCount = 0;
  private older: Moments[] = [];
  private newer = new Moments();
  private newerCount = 0;
  /** Of `cells`, once searches have gone through enough of them. */
  private index: CellIndex | undefined = undefined;
  private searched = 0;

  /** With a capacity, the series starts locked. */
  constructor(capacity?: number) {
    this.room = checkCapacity(capacity ?? DEFAULT_CAPACITY);
    this.locked = capacity !== undefined;
  }

  /** An unlocked series whose capacity is the number of values. */
  static from(values: Iterable<unknown>): Series {
    const series = new Series();
    series.replace(values);
    series.room = Math.max(1, series.size());
    return series;
  }

  /** The inverse of `snapshot`. */
  static restore(state: SeriesState): Series {
    const { values, type, capacity, locked, calculatesOnAdd, olderCount = 0 } = state;
    const series = new Series(capacity);
    series.cells = [...values];
    series.valueType = type;
    return Object.assign(series, { locked, calculatesOnAdd, olderCount });
  }

  snapshot(): SeriesState {
    const { type, capacity, locked, calculatesOnAdd, olderCount } = this;
    const parting = olderCount > 0 && { olderCount };
    return { values: this.values(), type, capacity, locked, calculatesOnAdd, ...parting };
  }

  get type(): SeriesType {
    return this.valueType;
  }

  /** How many values it holds once locked. */
  get capacity(): number {
    return Math.max(this.room, this.size());
  }

  /** A capacity can only be raised. */
  set capacity(capacity: number) {
    this.room = Math.max(this.capacity, checkCapacity(capacity));
    this.version++;
  }

  /** How many values there are, missing ones included. */
  size(): number {
    return this.cells.length - this.dropped;
  }

  isLocked(): boolean {
    return this.locked;
  }

  /** From now on, a value added to a full series drops the oldest. */
  lock(): void {
    this.room = this.capacity;
    this.locked = true;
    this.version++;
  }

  unlock(): void {
    this.locked = false;
    this.version++;
  }

  /** Null for a missing value, and for an index that the series does not have. */
  get(index: number): Cell {
    return index >= 0 ? (this.cells[this.dropped + index] ?? null) : null;
  }

  /** The index of the oldest value that is this one, or −1. */
  indexOf(cell: Cell): number {
    const { cells, dropped } = this;
    const isWorthIndex = this.searched > SEARCHES_FOR_INDEX * Math.max(cells.length, SHORT);
    if (!this.index && isWorthIndex && cells.length <= MOST_INDEXED) {
      const index = (this.index = new CellIndex());
      cells.forEach((each, place) => index.add(each, place));
    }
    const place = this.index?.first(cell, cells, dropped) ?? cells.indexOf(cell, dropped);
    if (!this.index) this.searched += (place < 0 ? cells.length : place) - dropped;
    return place < 0 ? -1 : place - dropped;
  }

  set(index: number, value: unknown): void {
    this.checkIndex(index);
    const cell = this.admit(value);
    this.put(cell, this.dropped + index);
    this.forgetStatistics();
  }

  add(value: unknown): void {
    const cell = this.admit(value);
    if (this.locked && this.size() >= this.room) this.dropOldest();
    this.put(cell, this.cells.length);
    if (this.calculatesOnAdd) this.catchUp();
    this.version++;
  }

  /** Adds each value, or none if one is refused, and returns how many there were. */
  append(values: Iterable<unknown>): number {
    const added = [...values];
    this.check(added);
    if (this.valueType !== "text" && added.some(isText)) this.convert("text");
    for (const value of added) this.add(value);
    return added.length;
  }

  /** Throws if there is text among `values`, and the series holds numbers. */
  check(values: readonly unknown[], name = "The series"): void {
    const text = this.valueType === "text" ? undefined : values.find(isText);
    if (text === undefined || (this.valueType === "integer" && this.count() === 0)) return;
    throw new ReckonError(`${name} holds numbers, so it cannot take the text "${toCell(text)}".`, {
      hint: "Give a number, or null for a missing value.",
    });
  }

  clear(): void {
    this.replace([]);
  }

  /** Replaces every value, and the type with them. A ring keeps the newest that fit. */
  replace(values: Iterable<unknown>): void {
    const added = [...values];
    this.keepOnly([]);
    this.valueType = "integer";
    this.forgetStatistics();
    this.append(added);
  }

  /** A copy, oldest first. */
  values(): Cell[] {
    return this.cells.slice(this.dropped);
  }

  [Symbol.iterator](): Iterator<Cell> {
    return this.values().values();
  }

  /** Missing is NaN. */
  numbers(): Float64Array {
    this.requireNumbers();
    return Float64Array.from(this.values(), (cell) => Number(cell ?? NaN));
  }

  copy(): Series {
    return Series.restore(this.snapshot());
  }

  /** A new series of the values at these indices. That of a ring is a ring at least as long. */
  select(indices: Iterable<number>): Series {
    const values = Array.from(indices, (index) => this.get(this.checkIndex(index)));
    const capacity = Math.max(this.locked ? this.room : 1, values.length);
    return Series.restore({ ...this.snapshot(), values, capacity, olderCount: 0 });
  }

  /** Converts the values. Integers are cut towards zero; text that is no number is an error. */
  convert(type: SeriesType): void {
    checkChoice(type, TYPES, "type");
    this.keepOnly(this.values().map((cell) => convertCell(cell, type)));
    this.valueType = type;
    this.forgetStatistics();
  }

  /** How many values are not missing. */
  count(): number {
    return this.values().filter((cell) => cell !== null).length;
  }

  sum(): number {
    return this.moments().sum;
  }

  sumOfSquares(): number {
    return this.moments().sumOfSquares;
  }

  mean(): number | null {
    return orNull(this.moments().mean);
  }

  min(): number | null {
    return orNull(this.moments().min);
  }

  max(): number | null {
    return orNull(this.moments().max);
  }

  /** The sample variance, which divides by n − 1. */
  variance(): number | null {
    return orNull(this.moments().variance);
  }

  std(): number | null {
    return orNull(Math.sqrt(this.moments().variance));
  }

  /** Applies an operation to each value, in place. A result that is no number is missing. */
  apply(operation: OperationName): this {
    checkChoice(operation, ELEMENT_WISE, "operation");
    this.replace(compute(operation, this.numbers()));
    return this;
  }

  /** Combines each value, in place, with a number or its counterpart. */
  combine(operation: OperationName, other: Series | number): this {
    checkChoice(operation, arithmetic(2), "operation");
    if (typeof other !== "number" && !(other instanceof Series)) {
      throw new ReckonError("A series combines with a number or another series.", {
        hint: "For an array, write Series.from(array).",
      });
    }
    const operand =
      other instanceof Series ? other.numbers() : new Float64Array(this.size()).fill(other);
    if (operand.length !== this.size()) {
      throw new ReckonError(`The series have ${this.size()} and ${operand.length} values.`, {
        hint: "They must be of one length.",
      });
    }
    this.replace(compute(operation, this.numbers(), operand));
    return this;
  }

  /** Next minus current, in place: one value shorter. */
  delta(): this {
    const values = this.numbers();
    this.replace(compute("subtract", values.subarray(1), values.subarray(0, -1)));
    return this;
  }

  toString(): string {
    return this.values().join(", ");
  }

  /** The value as a cell, after promoting the series as far as the value requires. */
  private admit(value: unknown): Cell {
    if (typeof value !== "number") {
      if (this.valueType !== "text" && isText(value)) {
        this.check([value]);
        this.convert("text");
      }
      return toCell(value);
    }
    if (!Number.isFinite(value)) return null;
    if (this.valueType === "text") return String(value);
    if (!Number.isInteger(value)) this.valueType = "number";
    return value;
  }

  private put(cell: Cell, place: number): void {
    this.cells[place] = cell;
    if (!this.index) return;
    this.index.add(cell, place);
    if (this.index.size > 2 * Math.min(this.cells.length, MOST_INDEXED)) this.index = undefined;
  }

  private dropOldest(): void {
    if (this.olderCount === 0) {
      this.forgetStatistics();
      this.olderCount = this.calculatesOnAdd || this.size() > SHORT ? this.size() : 1;
    }
    this.olderCount--;
    this.older.pop();
    if (++this.dropped >= this.room) this.keepOnly(this.values());
  }

  private keepOnly(cells: Cell[]): void {
    this.cells = cells;
    this.dropped = this.searched = 0;
    this.index = undefined;
  }

  private catchUp(): void {
    const { older, olderCount } = this;
    while (older.length < olderCount) {
      const tail = new Moments().add(this.numberAt(olderCount - 1 - older.length));
      older.push(older.length > 0 ? tail.merge(older.at(-1)!) : tail);
    }
    while (olderCount + this.newerCount < this.size()) {
      this.newer.add(this.numberAt(olderCount + this.newerCount++));
    }
  }

  private moments(): Moments {
    this.requireNumbers();
    this.catchUp();
    const older = this.older.at(-1);
    return older ? new Moments().merge(older).merge(this.newer) : this.newer;
  }

  private forgetStatistics(): void {
    this.older = [];
    this.newer = new Moments();
    this.olderCount = this.newerCount = 0;
    this.version++;
  }

  private numberAt(index: number): number {
    const cell = this.cells[this.dropped + index];
    return typeof cell === "number" ? cell : NaN;
  }

  private requireNumbers(): void {
    if (this.valueType === "text") throw new ReckonError("The series holds text, not numbers.");
  }

  private checkIndex(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.size()) return index;
    throw new ReckonError(`There is no index ${index} among ${this.size()} values.`, {
      hint: "The oldest has index 0.",
    });
  }
}

const isText = (value: unknown): boolean => typeof value !== "number" && toCell(value) !== null;

const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

function checkCapacity(capacity: number): number {
  if (Number.isInteger(capacity) && capacity >= 1) return capacity;
  throw new ReckonError(`A capacity must be a whole number from 1 up, not ${capacity}.`);
}

function convertCell(cell: Cell, type: SeriesType): Cell {
  if (cell === null) return null;
  if (type === "text") return String(cell);
  const value = String(cell).trim() === "" ? NaN : Number(cell);
  if (!Number.isFinite(value)) throw new ReckonError(`"${cell}" is not a number.`);
  return type === "integer" ? Math.trunc(value) : value;
}
