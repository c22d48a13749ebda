import type { Entry } from "../alpha/entries";
import { NONE } from "../none";
import { type Path, SelectorNode } from "./betaNode";
import { type Token, TokenState } from "./tokens";

/**
 * A negation or an `exists`. Neither counts facts: a token waits on one witness, a fact that passes
 * the test, and ignores all others until that one goes. Without a witness it waits in its bucket.
 */
export class GuardNode extends SelectorNode {
  private readonly wantsWitness = this.plan.kind === "exists";

  search(token: Token, path: Path): Token {
    this.tokens.setState(token, TokenState.Seen);
    return this.findWitness(token) === this.wantsWitness
      ? this.pass(token, null, NONE, path)
      : NONE;
  }

  meet(token: Token, entry: Entry): void {
    if (!this.plan.test(this.load(token), this.context.alpha.entries.factOf(entry))) return;
    if (this.wantsWitness) return this.restart(token, false);
    this.killChildren(token, false);
    this.tokens.stopWaiting(token);
    this.tokens.waitOn(token, entry);
  }

  /** True if the token has matches that `settle` must look at, once every new fact is in. */
  loseWitness(token: Token): boolean {
    if (this.wantsWitness) this.release(token);
    else this.restart(token, false);
    return this.wantsWitness;
  }

  settle(token: Token): void {
    if (this.tokens.stateOf(token) !== TokenState.Seen) return;
    this.load(token);
    if (!this.findWitness(token)) this.killChildren(token, false);
  }

  review(token: Token): void {
    if (this.tokens.firstChild(token) === NONE) return this.restart(token, false);
    this.release(token);
    this.load(token);
    if (this.findWitness(token) !== this.wantsWitness) this.killChildren(token, false);
  }

  /** Prefers the oldest, since rules get to the newest facts first. */
  private findWitness(token: Token): boolean {
    const bucket = this.openBucket();
    if (bucket === NONE) return false;
    const { binding, alpha } = this.context;
    const { entries } = alpha;
    for (let entry = alpha.buckets.oldest(bucket); entry !== NONE; entry = entries.newer(entry)) {
      if (!this.plan.test(binding, entries.factOf(entry))) continue;
      this.tokens.waitOn(token, entry);
      return true;
    }
    this.tokens.waitIn(token, bucket);
    return false;
  }
}
