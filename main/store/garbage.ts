import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const PILE_BYTES = 16 << 20;

let gc: ((options?: { type: "minor" }) => void) | undefined;
/** The fewest bytes that were seen outside the heap since the last collection. */
let least = Infinity;

/**
 * V8 lets over 100 MB of dead arrays pile up, so what passes a table through clears up by itself.
 * A large heap is slow to go through, and may have as large a pile.
 */
export function collectGarbage(kind: "young" | "all"): void {
  const { external_memory: outside, used_heap_size: heap } = getHeapStatistics();
  least = Math.min(least, outside);
  if (kind === "all" && outside - least < Math.max(PILE_BYTES, heap / 2)) return;
  if (!gc) setFlagsFromString("--expose-gc");
  gc ??= runInNewContext("gc") as NonNullable<typeof gc>;
  if (kind === "young") gc({ type: "minor" });
  else gc();
  least = getHeapStatistics().external_memory;
}
