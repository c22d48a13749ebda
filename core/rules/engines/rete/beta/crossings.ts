import { countWhile } from "../../../../base/numbers";
import type { Entries, Entry } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import { NONE } from "../none";
import type { Threshold } from "../plan";

/** Sorting the facts costs about as much as testing each of them so many times. */
const TESTS_FOR_A_SORT = 4;

interface Placed {
  entry: Entry;
  value: number;
}

/**
 * Follows a test such as `o.total <= budget`. When the limit moves, only the facts whose values it
 * passes over can change their answer. They are found by sorting, once that has come to pay.
 */
export class Crossings {
  private limit = NaN;
  /** By value. Both lists may hold entries that have gone, or whose records were used again. */
  private sorted: Placed[] | null = null;
  private added: Placed[] = [];
  /** The work since the last sort that a new one would have saved. */
  private wasted = 0;

  constructor(
    private readonly threshold: Threshold,
    private readonly index: FactIndex,
    private readonly entries: Entries,
  ) {}

  add(entry: Entry): void {
    if (!this.sorted) return;
    if (this.added.push(this.place(entry)) > this.sorted.length) this.sorted = null;
  }

  /**
   * The entries that the limit has passed over since the last call. Null if they are not known, or
   * are more than `tests`, the cost of matching again.
   */
  take(tests: number): Entry[] | null {
    const before = this.limit;
    const now = (this.limit = Number(this.threshold.limit() ?? NaN));
    if (Object.is(before, now)) return [];
    if (!this.threshold.own || Number.isNaN(before) || Number.isNaN(now)) return null;
    this.wasted += this.sorted ? this.added.length / 8 : tests;
    if (this.wasted > TESTS_FOR_A_SORT * this.index.size) this.sort();
    const { sorted } = this;
    if (!sorted) return null;

    const [low, high] = [Math.min(before, now), Math.max(before, now)];
    const from = countWhile(sorted.length, (at) => sorted[at].value < low);
    const to = countWhile(sorted.length, (at) => sorted[at].value <= high);
    if (to - from > tests) return null;
    const crossed = sorted
      .slice(from, to)
      .concat(this.added.filter(({ value }) => value >= low && value <= high));
    const { entries, index } = this;
    return crossed
      .map(({ entry }) => entry)
      .filter((entry) => entries.bucketOf(entry) !== NONE && entries.indexOf(entry) === index);
  }

  /** An unknown value, which passes no limit, goes last. */
  private place(entry: Entry): Placed {
    return { entry, value: Number(this.threshold.own!(this.entries.factOf(entry)) ?? Infinity) };
  }

  private sort(): void {
    this.sorted = this.index
      .entries()
      .map((entry) => this.place(entry))
      .sort((a, b) => a.value - b.value || 0);
    this.added = [];
    this.wasted = 0;
  }
}
