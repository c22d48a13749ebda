import { type Entry, EntryFlag } from "../alpha/entries";
import { NONE } from "../none";
import type { Path } from "./betaNode";
import { Crossings } from "./crossings";
import { SelectorNode } from "./selectorNode";
import { type Token, TokenState } from "./tokens";

/** Binds a fact. A token goes through its bucket from the newest fact, and keeps its place. */
export class JoinNode extends SelectorNode {
  readonly crossings = this.plan.thresholds.map(
    (threshold) => new Crossings(threshold, this.index, this.context.alpha.entries),
  );
  /** Facts tested since the node last matched them all again: about what doing so would cost. */
  private tests = 0;

  search(token: Token, path: Path): Token {
    const { tokens, plan } = this;
    const { binding, alpha } = this.context;
    let next = tokens.stateOf(token) === TokenState.Fresh ? this.start(token) : this.resume(token);
    let match = NONE;
    while (next !== NONE && match === NONE) {
      const entry = next;
      const fact = alpha.entries.factOf(entry);
      next = alpha.entries.older(entry);
      this.tests++;
      if (plan.test(binding, fact)) match = this.pass(token, fact, entry, path);
    }
    tokens.setCursor(token, next);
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
    const bucket = this.openBucket();
    if (bucket !== NONE) this.tokens.waitIn(token, bucket);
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
