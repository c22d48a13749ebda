import type { Bucket } from "../alpha/buckets";
import type { Entry } from "../alpha/entries";
import type { Item, SpanTree } from "../alpha/spanTree";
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
    const bucket = this.tokens.stopWaiting(token);
    this.ranges?.stopWaiting(token, bucket);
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

  private findWitness(token: Token): boolean {
    const bucket = this.openBucket();
    if (bucket === NONE) return false;
    const tree = this.ranges?.factsOf(bucket);
    const witness = tree ? this.nearestWitness(tree) : this.oldestWitness(bucket);
    if (witness === NONE) this.waitIn(token, bucket);
    else this.tokens.waitOn(token, witness);
    return witness !== NONE;
  }

  /** Rules get to the newest facts first, so the oldest is likely to stay. */
  private oldestWitness(bucket: Bucket): Entry {
    const { binding, alpha } = this.context;
    const { entries } = alpha;
    let entry = alpha.buckets.oldest(bucket);
    let tests = 1;
    for (; entry !== NONE && !this.plan.test(binding, entries.factOf(entry)); tests++)
      entry = entries.newer(entry);
    this.ranges?.walked(tests, 0);
    return entry;
  }

  /** Each token gets a witness of its own, so taking the smallest fact away frees just the next. */
  private nearestWitness(tree: SpanTree): Entry {
    const { binding, alpha } = this.context;
    const passes = ({ record }: Item): boolean =>
      this.plan.test(binding, alpha.entries.factOf(record));
    return tree.find(this.plan.span!(binding), passes)?.record ?? NONE;
  }
}
