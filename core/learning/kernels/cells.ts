// A column's cells in the memory of the kernels that examine them, a bounded number at a time.
import { sum } from "../../base";
import { BUILD } from "../generated/cellsBuild";
import { type Address, fromBase64, PAGE } from "./arena";
import { type CellKernels, plainKernels } from "./plainCells";

/** The most rows of a turn. */
export const MOST_TAKEN = 16_384;
/** Copying a stretch of a column is faster than picking one in so many of its cells. */
const SPARSE = 8;
const MOST_STRETCH = 4 * MOST_TAKEN;
const SPARE = 64;

/** Where `take` leaves the cells, after the module's own constants. */
export const CELLS: Address = 2048;
const ROWS = CELLS + 8 * MOST_TAKEN + SPARE;
const STRETCH = ROWS + 4 * MOST_TAKEN + SPARE;
/** Where the memory that `room` gives starts. */
export const ROOM: Address = STRETCH + 8 * MOST_STRETCH;

export type Values = Float64Array | Int32Array;

/** Rows that are taken at once, from one column after another. */
export interface Turn {
  rows: Int32Array;
  /** Where they start among all the rows. */
  first: number;
  low: number;
  high: number;
  /** Whether each is the one after the row before it. */
  isRun: boolean;
}

export function turnsOf(all: Int32Array, size = MOST_TAKEN): Turn[] {
  const turns: Turn[] = [];
  for (let first = 0; first < all.length; first += size) {
    const rows = all.subarray(first, first + size);
    let [low, high, strays] = [rows[0], rows[0], 0];
    for (let at = 1; at < rows.length; at++) {
      low = Math.min(low, rows[at]);
      high = Math.max(high, rows[at]);
      strays |= rows[at] - rows[0] - at;
    }
    turns.push({ rows, first, low, high, isRun: strays === 0 });
  }
  return turns;
}

export const rowCountOf = (turns: readonly Turn[]): number =>
  sum(turns.map(({ rows }) => rows.length));

function loadKernels(): CellKernels {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(BUILD)));
    return exports as unknown as CellKernels;
  } catch (error) {
    if (error instanceof RangeError) return plainKernels();
    throw error;
  }
}

class Tray {
  readonly kernels = loadKernels();
  private doubles = new Float64Array(0);
  private words = new Int32Array(0);

  constructor() {
    this.room(16 * MOST_TAKEN); // enough to rank what `presentAt` gives, without growing
  }

  /** The memory, with `size` bytes at `ROOM`. Earlier views of it may become empty. */
  room(size: number): ArrayBuffer {
    const { memory } = this.kernels;
    if (ROOM + size + SPARE > this.words.byteLength) {
      memory.grow(Math.ceil((ROOM + size + SPARE - memory.buffer.byteLength) / PAGE));
      this.doubles = new Float64Array(memory.buffer);
      this.words = new Int32Array(memory.buffer);
    }
    return this.words.buffer;
  }

  /** Puts the values at a turn's rows × `step` + `offset` at `CELLS`. */
  take(values: Values, { rows, low, high, isRun }: Turn, step = 1, offset = 0): void {
    const { doubles } = this;
    const { length } = rows;
    const [start, end] = [low * step + offset, high * step + offset + 1];
    if (step === 1 && isRun) return doubles.set(values.subarray(start, end), CELLS / 8);
    if (end - start <= Math.min(MOST_STRETCH, SPARSE * length)) {
      this.words.set(rows, ROWS / 4);
      doubles.set(values.subarray(start, end), STRETCH / 8);
      return this.kernels.gather(CELLS, length, ROWS, STRETCH, low, step);
    }
    for (let at = 0, to = CELLS / 8; at < length; at++)
      doubles[to++] = values[rows[at] * step + offset];
  }

  /** The same without the missing values. Returns how many that leaves. */
  takePresent(values: Values, turn: Turn, step = 1, offset = 0): number {
    this.take(values, turn, step, offset);
    return this.kernels.dropGaps(CELLS, turn.rows.length);
  }

  /** The values that are not missing, until the tray is next used. */
  presentAt(values: Values, turns: readonly Turn[]): Float64Array {
    const cells = this.doubles.subarray(CELLS / 8);
    const all = turns.length > 1 ? new Float64Array(rowCountOf(turns)) : cells;
    let total = 0;
    for (const turn of turns) {
      const count = this.takePresent(values, turn);
      if (all !== cells) all.set(cells.subarray(0, count), total);
      total += count;
    }
    return all.subarray(0, total);
  }
}

let own: Tray | undefined;

/** This thread's tray. What is left in it lasts only until its next use. */
export const cellTray = (): Tray => (own ??= new Tray());
