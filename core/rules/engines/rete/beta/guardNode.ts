import type { Entry } from "../alpha/entry";
import type { Path } from "./betaNode";
import { SelectorNode } from "./selectorNode";
import { killChildren, SEEN, startWaiting, type Token } from "./token";

/**
 * A negation or an `exists`. Neither counts facts: a token waits on one witness, a fact that passes
 * the test, and ignores all others until that one goes. Without a witness it waits in its bucket.
 */
export class GuardNode extends SelectorNode {
  private readonly wantsWitness = this.plan.kind === "exists";

  search(token: Token, path: Path): Token | null {
    token.state = SEEN;
    return this.findWitness(token) === this.wantsWitness ? this.pass(token, null, null, path) : null;
  }

  meet(token: Token, entry: Entry): void {
    if (!this.plan.test(token, entry.fact)) return;
    if (this.wantsWitness) return this.restart(token, false);
    killChildren(token, false);
    this.release(token);
    startWaiting(token, entry);
  }

  /** True if the token has matches that `settle` must look at, once every new fact is in. */
  loseWitness(token: Token): boolean {
    if (this.wantsWitness) this.release(token);
    else this.restart(token, false);
    return this.wantsWitness;
  }

  settle(token: Token): void {
    if (token.state === SEEN && !this.findWitness(token)) killChildren(token, false);
  }

  /** Prefers the oldest, since rules get to the newest facts first. */
  private findWitness(token: Token): boolean {
    const bucket = this.openBucket(token);
    if (bucket === null) return false;
    let entry = bucket.oldest;
    while (entry !== null && !this.plan.test(token, entry.fact)) entry = entry.newer;
    startWaiting(token, entry ?? bucket);
    return entry !== null;
  }
}
