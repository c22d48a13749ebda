import { type Address, PAGE } from "./arena";
import { absorb } from "./hash";

/** A pass over `count` cells or rows. */
type Pass<Rest extends number[] = [], Result = number> = (
  at: Address,
  count: number,
  ...rest: Rest
) => Result;

/** The functions of assembly/, where each is documented. */
export interface CellKernels {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  gather: Pass<[rows: Address, stretch: Address, low: number, step: number], void>;
  dropGaps: Pass;
  keepWithin: Pass<[low: number, high: number]>;
  countBelow: Pass<[low: number]>;
  least: Pass;
  most: Pass;
  addShares: Pass<[share: number, total: number]>;
  addSquares: Pass<[mean: number, size: number, total: number]>;
  addSteps: Pass<[step: number, isCategory: number]>;
  scale: Pass<[center: number, size: number, limit: number, to: Address, pitch: number]>;
  absorb: Pass<[hashes: Address], void>;
  settleRanks: Pass<[places: Address, ranks: number, sizes: Address], void>;
}

/** The slow and obvious versions, for where a cap on address space leaves WebAssembly no room. */
export function plainKernels(): CellKernels {
  const memory = {
    buffer: new ArrayBuffer(0),
    grow(pages: number): void {
      const grown = new Uint8Array(memory.buffer.byteLength + pages * PAGE);
      grown.set(new Uint8Array(memory.buffer));
      memory.buffer = grown.buffer;
    },
  };
  const cells = (at: Address, count?: number): Float64Array =>
    new Float64Array(memory.buffer, at, count);
  const words = (at: Address, count: number): Int32Array =>
    new Int32Array(memory.buffer, at, count);
  const keep = (at: Address, count: number, isKept: (cell: number) => boolean): number => {
    const kept = cells(at, count).filter(isKept);
    cells(at).set(kept);
    return kept.length;
  };
  return {
    memory,
    gather(at, count, rows, from, low, step) {
      const [to, stretch] = [cells(at), cells(from)];
      words(rows, count).forEach((row, index) => (to[index] = stretch[(row - low) * step]));
    },
    dropGaps: (at, count) => keep(at, count, (cell) => !Number.isNaN(cell)),
    keepWithin: (at, count, low, high) => keep(at, count, (cell) => cell >= low && cell <= high),
    countBelow: (at, count, low) => cells(at, count).filter((cell) => cell < low).length,
    least: (at, count) => Math.min(...cells(at, count)),
    most: (at, count) => Math.max(...cells(at, count)),
    addShares: (at, count, share, total) =>
      cells(at, count).reduce((sum, cell) => sum + cell * share, total),
    addSquares: (at, count, mean, size, total) =>
      cells(at, count).reduce((sum, cell) => sum + ((cell - mean) / size) ** 2, total),
    addSteps: (at, count, step, isCategory) =>
      cells(at, count).reduce((sum, cell, index, all) => {
        if (index % 3 > 0) return sum;
        const apart = cell - all[index + step];
        return sum + (isCategory ? +(cell !== all[index + step]) : apart * apart || 0);
      }, 0),
    scale(at, count, ...[center, size, limit, to, pitch]: number[]): number {
      const units = cells(at, count).map((cell) => (cell - center) / size);
      const floats = new Float32Array(memory.buffer, to);
      units.forEach((unit, index) => (floats[(index * pitch) / 4] = unit));
      return +units.every((unit) => Math.abs(unit) <= limit);
    },
    absorb(at, count, hashes) {
      const all = words(hashes, 2 * count);
      cells(at, count).forEach((cell, index) => absorb(all, 2 * index, cell));
    },
    settleRanks: (at, count) => void cells(at, count).sort(),
  };
}
