import { countWhile } from "../../../../base";
import { type Entries, type Entry, EntryFlag } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import type { SpanTree } from "../alpha/spanTree";
import { NONE } from "../none";
import type { Threshold } from "../plan";
import { type Path, SelectorNode } from "./betaNode";
import { type Token, TokenState } from "./tokens";

/** Binds a fact. A token goes through its bucket from the newest fact, and keeps its place. */
export class JoinNode extends SelectorNode {
  readonly crossings = this.plan.thresholds.map(
    (threshold) => new Crossings(threshold, this.index, this.context.alpha.entries),
  );
  /** Facts tested since the node last matched them all again: about what doing so would cost. */
  private tests = 0;
  /** Tokens whose ranges hold too many facts for a tree to help. */
  private readonly walkers = new Set<Token>();

  search(token: Token, path: Path): Token {
    const { tokens, plan, ranges } = this;
    const { binding, alpha } = this.context;
    let next = tokens.stateOf(token) === TokenState.Fresh ? this.start(token) : this.resume(token);
    let match = NONE;
    const tree = next === NONE ? undefined : ranges?.factsOf(tokens.bucketOf(token));
    if (tree && !this.walkers.has(token)) return this.searchTree(token, path, tree, next);
    while (next !== NONE && match === NONE) {
      const entry = next;
      const fact = alpha.entries.factOf(entry);
      next = alpha.entries.older(entry);
      this.tests++;
      const passes = plan.test(binding, fact);
      ranges?.walked(1, passes ? 1 : 0);
      if (passes) match = this.pass(token, fact, entry, path);
    }
    return this.pause(token, next, match);
  }

  /** The last of a batch only marks the place. Those between the match and it are handed on unsearched. */
  private searchTree(token: Token, path: Path, tree: SpanTree, next: Entry): Token {
    const { binding, alpha, nodes } = this.context;
    const wanted = this.plan.span!(binding);
    let match = NONE;
    while (next !== NONE && match === NONE) {
      const batch = tree.batch(wanted, alpha.entries.idOf(next));
      if (!batch) {
        this.walkers.add(token);
        this.tokens.setCursor(token, next);
        return this.search(token, path);
      }
      next = batch.pop()!;
      this.tests += batch.length;
      for (const entry of batch) {
        const fact = alpha.entries.factOf(entry);
        if (!this.plan.test(binding, fact)) continue;
        if (match === NONE) match = this.pass(token, fact, entry, path);
        else this.pass(token, fact, entry, null);
      }
    }
    if (match !== NONE) nodes[this.tokens.nodeOf(match)].load(match);
    return this.pause(token, next, match);
  }

  private pause(token: Token, next: Entry, match: Token): Token {
    this.tokens.setCursor(token, next);
    if (next !== NONE) this.enqueue(token);
    return match;
  }

  /** A fact beyond the token's place is left for its turn. */
  meet(token: Token, entry: Entry): void {
    const { entries } = this.context.alpha;
    if (entries.idOf(entry) <= this.tokens.cursorId(token)) return;
    const fact = entries.factOf(entry);
    if (this.plan.test(this.load(token), fact)) this.pass(token, fact, entry, null);
  }

  /** Tests again, in place, the facts that the token has been through. */
  review(token: Token): void {
    const { tokens, plan } = this;
    const { buckets, entries } = this.context.alpha;
    const binding = this.load(token);
    const bucket = tokens.bucketOf(token);
    if (bucket === NONE || this.index.find(plan.hash?.(binding) ?? 0) !== bucket) {
      return this.restart(token, true);
    }
    for (const child of tokens.childrenOf(token)) {
      const entry = tokens.entryOf(child);
      if (plan.test(binding, entries.factOf(entry))) entries.flag(entry, EntryFlag.Matched);
      else this.context.nodes[tokens.nodeOf(child)].kill(child, false);
    }
    const reached = tokens.cursorId(token);
    let entry = buckets.newest(bucket);
    for (; entry !== NONE && entries.idOf(entry) > reached; entry = entries.older(entry)) {
      this.tests++;
      const isMatched = entries.has(entry, EntryFlag.Matched);
      entries.unflag(entry, EntryFlag.Matched);
      if (isMatched || entries.has(entry, EntryFlag.Arriving)) continue;
      const fact = entries.factOf(entry);
      if (plan.test(binding, fact)) this.pass(token, fact, entry, null);
    }
  }

  /** Tests again the facts that a limit has passed over. False if all must be matched again instead. */
  reviewCrossed(): boolean {
    const crossed = this.crossings.map((crossings) => crossings.take(this.tests));
    let left = this.tests;
    const isDone = crossed.every((entries) =>
      entries?.every((entry) => (left -= this.reviewEntry(entry)) >= 0),
    );
    if (!isDone) this.tests = 0;
    return isDone;
  }

  /** Returns the number of tokens that it looked at. */
  private reviewEntry(entry: Entry): number {
    const { tokens, plan, place } = this;
    const { buckets, entries } = this.context.alpha;
    const matched = new Set<Token>();
    for (const child of tokens.thatBind(entry)) {
      const token = tokens.parentOf(child);
      if (tokens.stateOf(child) === TokenState.Dead || tokens.nodeOf(token) !== place) continue;
      if (plan.test(this.load(token), entries.factOf(entry))) matched.add(token);
      else this.context.nodes[tokens.nodeOf(child)].kill(child, false);
    }
    if (entries.has(entry, EntryFlag.Arriving)) return matched.size;
    const waiting = tokens.waitingFrom(buckets.firstWaiting(entries.bucketOf(entry)));
    for (const token of waiting) {
      if (tokens.nodeOf(token) === place && !matched.has(token)) this.meet(token, entry);
    }
    return waiting.length;
  }

  private start(token: Token): Entry {
    this.tokens.setState(token, TokenState.Seen);
    if (this.ranges) this.walkers.delete(token);
    const bucket = this.openBucket();
    this.waitIn(token, bucket);
    return this.context.alpha.buckets.newest(bucket);
  }

  /** The entry at the cursor may have gone since, and its record have been used again. */
  private resume(token: Token): Entry {
    const { buckets, entries } = this.context.alpha;
    const bucket = this.tokens.bucketOf(token);
    const entry = this.tokens.cursorOf(token);
    const id = this.tokens.cursorId(token);
    const isInPlace = entries.bucketOf(entry) === bucket && entries.idOf(entry) === id;
    return isInPlace ? entry : buckets.newestUpTo(bucket, id);
  }
}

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
