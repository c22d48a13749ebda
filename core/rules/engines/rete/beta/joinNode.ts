import { type Entry, EntryCell, EntryFlag } from "../alpha/entries";
import { NONE } from "../none";
import type { Path } from "./betaNode";
import { SelectorNode } from "./selectorNode";
import { type Token, TokenCell, TokenState } from "./tokens";

/** Binds a fact. A token goes through its bucket from the newest fact, and keeps its place. */
export class JoinNode extends SelectorNode {
  search(token: Token, path: Path): Token {
    const { tokens, plan } = this;
    const { binding, alpha } = this.context;
    let next = tokens.stateOf(token) === TokenState.Fresh ? this.start(token) : this.resume(token);
    let match = NONE;
    while (next !== NONE && match === NONE) {
      const entry = next;
      const fact = alpha.entries.factOf(entry);
      next = alpha.entries.older(entry);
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
      const flags = entries.cells[entry + EntryCell.Flags];
      entries.cells[entry + EntryCell.Flags] = flags & ~EntryFlag.Matched;
      if ((flags & (EntryFlag.Matched | EntryFlag.Arriving)) !== 0) continue;
      const fact = entries.factOf(entry);
      if (plan.test(binding, fact)) this.pass(token, fact, entry, null);
    }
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
