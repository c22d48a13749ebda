import { type Bucket, newestUpTo } from "../alpha/bucket";
import type { Entry } from "../alpha/entry";
import type { Path } from "./betaNode";
import { SelectorNode } from "./selectorNode";
import { FRESH, SEEN, startWaiting, type Token } from "./token";

/** Binds a fact. A token goes through its bucket from the newest fact, and keeps its place. */
export class JoinNode extends SelectorNode {
  search(token: Token, path: Path): Token | null {
    let next = token.state === FRESH ? this.open(token) : (token.progress as Entry | null);
    if (next !== null && next.bucket === null) next = newestUpTo(token.home as Bucket, next.id);
    let match: Token | null = null;
    while (next !== null && match === null) {
      const entry: Entry = next;
      next = entry.older;
      if (this.plan.test(token, entry.fact)) match = this.pass(token, entry.fact, entry, path);
    }
    token.progress = next;
    if (next !== null) this.enqueue(token);
    return match;
  }

  /** A fact beyond the token's place is left for its turn. */
  meet(token: Token, entry: Entry): void {
    const next = token.progress as Entry | null;
    if (next !== null && entry.id <= next.id) return;
    if (this.plan.test(token, entry.fact)) this.pass(token, entry.fact, entry, null);
  }

  private open(token: Token): Entry | null {
    token.state = SEEN;
    const bucket = this.openBucket(token);
    if (bucket === null) return null;
    startWaiting(token, bucket);
    return bucket.newest;
  }
}
