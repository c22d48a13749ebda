import type { Entry } from "../alpha/entries";
import { NONE } from "../pool";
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
