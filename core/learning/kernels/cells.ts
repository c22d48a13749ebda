// A column's cells in the memory of the kernels that examine them, a bounded number at a time.
import { BUILD } from "../generated/cellsBuild";
import { type Address, fromBase64, PAGE } from "./arena";
import { type CellKernels, plainKernels } from "./plainCells";

/** The most rows that `take` takes. */
export const MOST_TAKEN = 16_384;
/** Copying a stretch of a column is faster than picking one in so many of its cells. */
const SPARSE = 8;
const MOST_STRETCH = 4 * MOST_TAKEN;
const SPARE = 64;

/** Where `take` leaves the cells. */
export const CELLS: Address = SPARE;
const ROWS = CELLS + 8 * MOST_TAKEN + SPARE;
const STRETCH = ROWS + 4 * MOST_TAKEN + SPARE;
/** Where the memory that `room` gives starts. */
export const ROOM: Address = STRETCH + 8 * MOST_STRETCH;

export type Values = Float64Array | Int32Array;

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

  /** Puts the values at `rows` × `step` + `offset` at `CELLS`. */
  take(values: Values, rows: Int32Array, step = 1, offset = 0): void {
    const { kernels, doubles } = this;
    const { length } = rows;
    if (length === 0) return;
    this.words.set(rows, ROWS / 4);
    if (step === 1 && kernels.isRun(ROWS, length))
      return doubles.set(values.subarray(rows[0] + offset, rows[0] + offset + length), CELLS / 8);
    const low = kernels.lowestRow(ROWS, length);
    const [start, end] = [
      low * step + offset,
      kernels.highestRow(ROWS, length) * step + offset + 1,
    ];
    if (end - start <= Math.min(MOST_STRETCH, SPARSE * length)) {
      doubles.set(values.subarray(start, end), STRETCH / 8);
      return kernels.gather(CELLS, length, ROWS, STRETCH, low, step);
    }
    for (let at = 0, to = CELLS / 8; at < length; at++)
      doubles[to++] = values[rows[at] * step + offset];
  }

  /** Takes any number of rows in turns, without the missing values, and gives each turn's count. */
  *takePresent(values: Values, rows: Int32Array, step = 1, offset = 0): Generator<number> {
    for (let first = 0; first < rows.length; first += MOST_TAKEN) {
      const some = rows.subarray(first, first + MOST_TAKEN);
      this.take(values, some, step, offset);
      yield this.kernels.dropGaps(CELLS, some.length);
    }
  }

  /** The values at `rows` that are not missing, until the tray is next used. */
  presentAt(values: Values, rows: Int32Array): Float64Array {
    const cells = this.doubles.subarray(CELLS / 8);
    const all = rows.length > MOST_TAKEN ? new Float64Array(rows.length) : cells;
    let total = 0;
    for (const count of this.takePresent(values, rows)) {
      if (all !== cells) all.set(cells.subarray(0, count), total);
      total += count;
    }
    return all.subarray(0, total);
  }
}

let own: Tray | undefined;

/** This thread's tray. What is left in it lasts only until its next use. */
export const cellTray = (): Tray => (own ??= new Tray());
