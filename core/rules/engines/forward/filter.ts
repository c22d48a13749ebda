import { countUpTo } from "../../../base";
import type { Value } from "../../runtime/values";
import { Keys, type Spans } from "../sieve/keys";
import { bitOf, stretchOf } from "./stretches";

const STEPS_FOR_AN_END = 8;

/** A variable that no rule of the block changes, and by their places the rules that compare it with constants. */
export interface FilterColumn {
  texts: string[];
  tests: [place: number, spans: Spans][];
}

/** Tells for any value of a column which rules it leaves possible, for all stretches at once. */
export class Filter {
  /** For each slot between ends, a set for each stretch. Then come the sets that test the column. */
  readonly sets: Int32Array;
  /** Where those last sets start. */
  readonly testing: number;
  private readonly ends: Float64Array;
  private readonly keys: Keys;
  /** For each of some equal steps from the first end on, how many ends are in the steps before. */
  private readonly guide: Int32Array;
  private readonly scale: number;

  constructor(
    { texts, tests }: FilterColumn,
    private readonly stretches: number,
  ) {
    const ends = (this.ends = Float64Array.from(
      new Set(tests.flatMap(([, spans]) => spans.ends)),
    ).sort());
    this.keys = new Keys(texts, ends);
    const testing = (this.testing = (ends.length + 1) * stretches);
    const sets = (this.sets = new Int32Array(testing + stretches).fill(-1, 0, stretches));
    for (const [place, spans] of tests) {
      const [stretch, bit] = [stretchOf(place), bitOf(place)];
      sets[testing + stretch] |= bit;
      if (!spans.startsInside) sets[stretch] ^= bit;
      for (const end of spans.ends) sets[countUpTo(ends, end) * stretches + stretch] ^= bit;
    }
    for (let at = stretches; at < testing; at++) sets[at] ^= sets[at - stretches];
    const guide = (this.guide = new Int32Array(STEPS_FOR_AN_END * ends.length + 2));
    const scale = (guide.length - 2) / (ends[ends.length - 1] - ends[0]);
    this.scale = Number.isFinite(scale) ? scale : 0;
    for (const end of ends) guide[this.stepOf(end) + 1]++;
    for (let step = 1; step < guide.length; step++) guide[step] += guide[step - 1];
  }

  /** Where the sets for a value start, or −1 if it has no key. */
  find(value: Value): number {
    const key = this.keys.of(value);
    if (key !== key) return -1;
    const step = this.stepOf(key);
    return countUpTo(this.ends, key, this.guide[step], this.guide[step + 1]) * this.stretches;
  }

  private stepOf(key: number): number {
    const step = (key - this.ends[0]) * this.scale;
    const last = this.guide.length - 2;
    return step >= last ? last : step > 0 ? step | 0 : 0;
  }
}
