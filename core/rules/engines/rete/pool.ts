import { describeRule } from "../../language/checked";
import { LimitError } from "../../runtime/errors";
import type { LiveRule } from "../../runtime/program";
import type { Firing } from "../patterns/patternRunner";
import { NONE } from "./none";

/** Two gigabytes. */
const MOST_CELLS = 2 ** 29;
/** Long strides, as each copy touches fresh pages. */
const SIZES = [2 ** 10, 2 ** 13, 2 ** 17, 2 ** 21, 2 ** 24, 2 ** 27, MOST_CELLS];

class PoolFull extends LimitError {
  constructor(rule?: LiveRule) {
    const where = rule ? `, in ${describeRule(rule)}` : "";
    super(`There are more partial matches than fit in memory${where}.`, {
      line: rule?.line,
      hint: "Look for selectors that no == joins to an earlier one: they pair every fact.",
    });
  }
}

/** Takes a rule's next firing. If its matches fill a pool, the error names it. */
export function nextFiringOf(
  rule: LiveRule,
  matches: { nextFiring(): Firing | null },
): Firing | null {
  try {
    return matches.nextFiring();
  } catch (error) {
    throw error instanceof PoolFull ? new PoolFull(rule) : error;
  }
}

/**
 * Records of whole numbers in one typed array, each known by the offset of its first cell. As
 * objects they took twice the room, and the garbage collector a third of the time.
 */
export class Pool {
  /** `allocate` may replace both, so neither is to be kept across anything that can allocate. */
  cells = new Int32Array(0);
  /** The same memory, for ids, which outgrow 32 bits: cells 2n and 2n + 1 are `wide[n]`. */
  wide = new Float64Array(this.cells.buffer);
  protected end: number;
  private firstFree = NONE;

  constructor(protected readonly recordSize: number) {
    this.end = recordSize;
    // V8 takes a field for constant until it changes, and then throws away the code that reads it.
    this.grow();
  }

  /** The record may hold anything. */
  protected allocate(): number {
    const record = this.firstFree;
    if (record !== NONE) {
      this.firstFree = this.cells[record];
      return record;
    }
    this.end += this.recordSize;
    if (this.end > this.cells.length) this.grow();
    return this.end - this.recordSize;
  }

  /** All but the first cell stay as they are until the next allocation. */
  free(record: number): void {
    this.cells[record] = this.firstFree;
    this.firstFree = record;
  }

  private grow(): void {
    if (this.cells.length >= MOST_CELLS) {
      this.end -= this.recordSize;
      throw new PoolFull();
    }
    // The system gives a page only when it is first written, so spare room costs nothing.
    const cells = new Int32Array(SIZES.find((size) => size > this.cells.length)!);
    cells.set(this.cells);
    this.cells = cells;
    this.wide = new Float64Array(cells.buffer);
  }
}
