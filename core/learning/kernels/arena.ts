import { ReckonError, sum } from "../../base";

/** A byte's position in the kernels' memory. */
export type Address = number;

export const PAGE = 65_536;
const MOST_PAGES = 65_536;
const CACHE_LINE = 64;
const LARGEST_SPARE = 256_000_000;

// The collector is slow to free shared memories, and a search makes hundreds of models.
const spares: Arena[] = [];

/** Memory for kernels, which is handed out in order and given back all at once. */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  private buffer = this.memory.buffer; // its getter is slow
  private used = PAGE; // the first page is the module's own
  private hint = "";

  /** `hint` says how to ask for less, should the memory run out. */
  static take(hint: string): Arena {
    const arena = spares.pop() ?? new Arena();
    arena.hint = hint;
    return arena;
  }

  /** Room for `count` floats or integers, all 0. */
  allocate(count: number): Address {
    const start = this.used;
    const size = this.buffer.byteLength;
    this.used += Math.ceil((4 * count) / CACHE_LINE) * CACHE_LINE;
    // A shared memory is filled an element at a time, so the widest are the fastest.
    new Float64Array(this.buffer, start, (Math.min(size, this.used) - start) / 8).fill(0);
    if (this.used <= size) return start;
    try {
      this.memory.grow(Math.ceil((this.used - size) / PAGE));
    } catch {
      throw new ReckonError("The model is too large for the memory that is available.", {
        hint: this.hint,
      });
    }
    this.buffer = this.memory.buffer;
    return start;
  }

  bytes(start: Address, count: number): Uint8Array {
    return new Uint8Array(this.buffer, start, count);
  }

  floats(start: Address, count: number): Float32Array {
    return new Float32Array(this.buffer, start, count);
  }

  integers(start: Address, count: number): Int32Array {
    return new Int32Array(this.buffer, start, count);
  }

  /** Nothing allocated here may be used afterwards. */
  release(): void {
    this.used = PAGE;
    const size = sum([this, ...spares].map(({ buffer }) => buffer.byteLength));
    if (size <= LARGEST_SPARE && !spares.includes(this)) spares.push(this);
  }
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
