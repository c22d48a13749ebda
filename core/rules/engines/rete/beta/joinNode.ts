import { type Entry, EntryCell, EntryFlag } from "../alpha/entries";
import { NONE } from "../none";
import type { Path } from "./betaNode";
import { Crossings } from "./crossings";
import { SelectorNode } from "./selectorNode";
import { type Token, TokenCell, TokenState } from "./tokens";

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
    const bucket = tokens.cells[token + TokenCell.Home];
    if (bucket === NONE || this.index.find(plan.hash?.(binding) ?? 0) !== bucket) {
      return this.restart(token, true);
    }
    const first = tokens.cells[token + TokenCell.FirstChild];
    for (const child of tokens.list(first, TokenCell.NextSibling)) {
      const entry = tokens.cells[child + TokenCell.Entry];
      if (plan.test(binding, entries.factOf(entry))) {
        entries.cells[entry + EntryCell.Flags] |= EntryFlag.Matched;
      } else this.context.nodes[tokens.cells[child + TokenCell.Node]].kill(child, false);
    }
    const reached = tokens.cursorId(token);
    let entry = buckets.newest(bucket);
    for (; entry !== NONE && entries.idOf(entry) > reached; entry = entries.older(entry)) {
      this.tests++;
      const flags = entries.cells[entry + EntryCell.Flags];
      entries.cells[entry + EntryCell.Flags] = flags & ~EntryFlag.Matched;
      if ((flags & (EntryFlag.Matched | EntryFlag.Arriving)) !== 0) continue;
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
    for (const child of tokens.list(
      entries.cells[entry + EntryCell.Tokens],
      TokenCell.NextOfEntry,
    )) {
      const token = tokens.cells[child + TokenCell.Parent];
      if (
        tokens.stateOf(child) === TokenState.Dead ||
        tokens.cells[token + TokenCell.Node] !== place
      )
        continue;
      if (plan.test(this.load(token), entries.factOf(entry))) matched.add(token);
      else this.context.nodes[tokens.cells[child + TokenCell.Node]].kill(child, false);
    }
    if ((entries.cells[entry + EntryCell.Flags] & EntryFlag.Arriving) !== 0) return matched.size;
    const waiting = tokens.list(
      buckets.firstWaiting(entries.bucketOf(entry)),
      TokenCell.NextWaiting,
    );
    for (const token of waiting) {
      if (tokens.cells[token + TokenCell.Node] === place && !matched.has(token))
        this.meet(token, entry);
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
    const bucket = this.tokens.cells[token + TokenCell.Home];
    const entry = this.tokens.cells[token + TokenCell.Cursor];
    const id = this.tokens.cursorId(token);
    const isInPlace = entries.bucketOf(entry) === bucket && entries.idOf(entry) === id;
    return isInPlace ? entry : buckets.newestUpTo(bucket, id);
  }
}
