import { ReckonError } from "../../../../base";
import { type Address, type Kernels, loadKernels } from "./kernels";

const PAGE = 65_536;
const MOST_PAGES = 65_536;
const CACHE_LINE = 64;
const LARGEST_SPARE = 256_000_000;

// The collector is slow to free shared memories, and a search makes hundreds of networks.
let spare: Arena | undefined;

/** The kernels with their memory, which is handed out in order and given back all at once. */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  readonly kernels: Kernels = loadKernels(this.memory);
  private buffer = this.memory.buffer; // its getter is slow
  private used = PAGE; // the first page is the module's own

  static take(): Arena {
    const arena = spare ?? new Arena();
    spare = undefined;
    return arena;
  }

  /** Room for `count` floats or integers, all 0. */
  allocate(count: number): Address {
    const start = this.used;
    const size = this.buffer.byteLength;
    this.used += Math.ceil((4 * count) / CACHE_LINE) * CACHE_LINE;
    new Uint8Array(this.buffer).fill(0, start, this.used);
    try {
      if (this.used <= size) return start;
      this.memory.grow(Math.ceil((this.used - size) / PAGE));
      this.buffer = this.memory.buffer;
    } catch {
      throw new ReckonError("The network is too large for the memory that is available.", {
        hint: "Use fewer hidden units, a smaller batch or fewer input columns.",
      });
    }
    return start;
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
    if (this.buffer.byteLength <= LARGEST_SPARE) Arena.keep(this);
  }

  private static keep(arena: Arena): void {
    spare = arena;
  }
}
