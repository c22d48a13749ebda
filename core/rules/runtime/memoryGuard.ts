// V8 ends the whole process when its heap is full, so a run must stop itself before that.
import { Struct, type Value } from "./values";

/** As much of Node as is needed. Where an exported module runs without it, there is no guard. */
interface Platform {
  constrainedMemory(): number | undefined;
  memoryUsage(): Record<"rss" | "heapUsed", number>;
  getBuiltinModule?(name: string): {
    getHeapStatistics(): Record<
      `${"used" | "total"}_heap_size` | "heap_size_limit" | "external_memory",
      number
    >;
    setFlagsFromString(flags: string): void;
    runInNewContext(code: string): () => void;
  };
}

const platform = (globalThis as { process?: unknown }).process as Platform | undefined;

/** The part of the heap's limit that only new objects can use. */
const YOUNG_BYTES = 48 << 20;
/** Series, Rete's matches and the debugger's journal lie outside the heap. */
const MOST_OUTSIDE_BYTES = 5e9;
/** Shares of a limit. Past the first, garbage is collected; a run ends if that leaves it past the second. */
const [SUSPECT, FULL] = [0.8, 0.7];
const [SMALL_HEAP_BYTES, SMALL_PROCESS_BYTES] = [32 << 20, 128 << 20];
const MOST_SMALL_LOOKS = 50;
/** A run that has added less than this share is not to blame, however full its host keeps the memory. */
const OWN = 0.02;
const TEXT_COPIES = 3;
/** What adding to a collection counts as. */
export const GROWTH_STEPS = 8;
export const LONG_TEXT = 10_000;
const PATIENCE = 1000;
const LOOK_MS = 2;
const LONGEST_STRIDE = 128;

let constraint: number | undefined;
/** Asked once, since Node reads several files for it. */
const containerBytes = (): number => (constraint ??= platform!.constrainedMemory() || Infinity);

/** Looks at the memory every few milliseconds. Filling it takes time, whatever a step does. */
export class MemoryGuard {
  /** How many steps may pass before the clock is read again. */
  stride = 1;
  /** Room for work on the longest text so far, which may not have been written out yet. */
  private spare = 0;
  private passed: number | undefined;
  private patience = 0;
  private readAt = 0;
  private lookedAt = 0;
  private smallLooks = 0;
  private outsideAtStart: number | undefined;
  /** The least that has been seen of each use. */
  private readonly least = [Infinity, Infinity, Infinity];

  /** Says whether a value that is being kept is large enough to read the clock for. */
  isBulky(value: Value): boolean {
    if (typeof value !== "string") return typeof value === "object" && !(value instanceof Struct);
    if (TEXT_COPIES * value.length > Math.max(1.5 * this.spare, 1e6))
      [this.spare, this.lookedAt] = [TEXT_COPIES * value.length, 1];
    return value.length > LONG_TEXT;
  }

  /**
   * The limit that has been passed, in bytes, once the run must end. It waits a little for a step
   * that `isGrowing` the memory, so that the right rule is blamed.
   */
  check(isGrowing: boolean, pulse?: () => void): number | undefined {
    if (this.isDue()) {
      pulse?.();
      // Steps that are slow may be large, so these are not waited for.
      this.patience = this.passed === undefined ? PATIENCE : 0;
      this.passed ??= this.passedLimit();
      this.lookedAt = Date.now();
    }
    const { passed } = this;
    if (passed === undefined) return undefined;
    this.stride = 0;
    if (!isGrowing && this.patience-- > 0) return undefined;
    this.passed = undefined;
    return passed;
  }

  private isDue(): boolean {
    const now = Date.now();
    this.stride = now === this.readAt ? Math.min(2 * this.stride || 1, LONGEST_STRIDE) : 1;
    this.readAt = now;
    return Math.abs(now - (this.lookedAt ||= now)) >= LOOK_MS;
  }

  private passedLimit(): number | undefined {
    if (!platform?.getBuiltinModule || this.isSmall()) return undefined;
    if (this.limitPassedBy(SUSPECT) === undefined) return undefined;
    platform.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    const collect = platform.getBuiltinModule("node:vm").runInNewContext("gc");
    collect();
    const limit = this.limitPassedBy(FULL);
    if (limit !== undefined) this.spare = 0;
    return limit;
  }

  /** Spares a short, small run the loading of `node:v8`, which takes several milliseconds. */
  private isSmall(): boolean {
    if (this.outsideAtStart !== undefined || ++this.smallLooks > MOST_SMALL_LOOKS) return false;
    const { rss, heapUsed } = platform!.memoryUsage();
    const room = Math.min(SMALL_PROCESS_BYTES, FULL * containerBytes());
    return heapUsed + this.spare < SMALL_HEAP_BYTES && rss < room;
  }

  private limitPassedBy(share: number): number | undefined {
    const heap = platform!.getBuiltinModule!("node:v8").getHeapStatistics();
    const outside = heap.external_memory - (this.outsideAtStart ??= heap.external_memory);
    const container = containerBytes();
    // The resident size is read from a file, which is slow.
    const known = SMALL_PROCESS_BYTES + heap.total_heap_size + heap.external_memory;
    const mayFillContainer = known > container / 8;
    const uses = [
      [
        Math.max(heap.used_heap_size, heap.total_heap_size - YOUNG_BYTES / 2),
        heap.heap_size_limit - YOUNG_BYTES,
        this.spare,
      ],
      [outside, MOST_OUTSIDE_BYTES],
      [mayFillContainer ? platform!.memoryUsage().rss : 0, container],
    ];
    const [passed] = uses.filter(([used, most, spare = 0], at) => {
      const least = (this.least[at] = Math.min(this.least[at], used));
      return most > 0 && used + spare > Math.max(share * most, least + OWN * most);
    });
    return passed && FULL * passed[1];
  }
}
