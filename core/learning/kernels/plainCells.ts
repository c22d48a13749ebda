import { type Address, PAGE } from "./arena";
import { absorb } from "./hash";

export type CellKernels = ReturnType<typeof plainKernels>;

/**
 * The functions of assembly/, where each is documented, in the slow and obvious way. They serve
 * where a cap on address space leaves no room for WebAssembly.
 */
export function plainKernels() {
  const memory = {
    buffer: new ArrayBuffer(0),
    grow(pages: number): void {
      const grown = new Uint8Array(memory.buffer.byteLength + pages * PAGE);
      grown.set(new Uint8Array(memory.buffer));
      memory.buffer = grown.buffer;
    },
  };
  const cells = (at: Address, count?: number) => new Float64Array(memory.buffer, at, count);
  const words = (at: Address, count: number) => new Int32Array(memory.buffer, at, count);
  const keep = (at: Address, count: number, isKept: (cell: number) => boolean): number => {
    const kept = cells(at, count).filter(isKept);
    cells(at).set(kept);
    return kept.length;
  };
  return {
    memory,
    isRun: (at: Address, count: number) =>
      +words(at, count).every((row, index, rows) => row === rows[0] + index),
    lowestRow: (at: Address, count: number) => Math.min(...words(at, count)),
    highestRow: (at: Address, count: number) => Math.max(...words(at, count)),
    gather(at: Address, count: number, rows: Address, from: Address, low: number, step: number) {
      const [to, stretch] = [cells(at), cells(from)];
      words(rows, count).forEach((row, index) => (to[index] = stretch[(row - low) * step]));
    },
    dropGaps: (at: Address, count: number) => keep(at, count, (cell) => !Number.isNaN(cell)),
    keepWithin: (at: Address, count: number, low: number, high: number) =>
      keep(at, count, (cell) => cell >= low && cell <= high),
    countBelow: (at: Address, count: number, low: number) =>
      cells(at, count).filter((cell) => cell < low).length,
    least: (at: Address, count: number) => Math.min(...cells(at, count)),
    most: (at: Address, count: number) => Math.max(...cells(at, count)),
    addShares: (at: Address, count: number, share: number, total: number) =>
      cells(at, count).reduce((sum, cell) => sum + cell * share, total),
    addSquares: (at: Address, count: number, mean: number, size: number, total: number) =>
      cells(at, count).reduce((sum, cell) => sum + ((cell - mean) / size) ** 2, total),
    addSteps: (at: Address, count: number, step: number, isCategory: number) =>
      cells(at, count).reduce((sum, cell, index, all) => {
        if (index % 3 > 0) return sum;
        const apart = cell - all[index + step];
        return sum + (isCategory ? +(cell !== all[index + step]) : apart * apart || 0);
      }, 0),
    scale(at: Address, count: number, ...[center, size, limit, to, pitch]: number[]): number {
      const units = cells(at, count).map((cell) => (cell - center) / size);
      const floats = new Float32Array(memory.buffer, to);
      units.forEach((unit, index) => (floats[(index * pitch) / 4] = unit));
      return +units.every((unit) => Math.abs(unit) <= limit);
    },
    absorb(at: Address, count: number, hashes: Address): void {
      const all = words(hashes, 2 * count);
      cells(at, count).forEach((cell, index) => absorb(all, 2 * index, cell));
    },
    settleRanks: ((at, count) => void cells(at, count).sort()) as (...fields: number[]) => void,
  };
}
