import { NONE } from "../none";
import { Heap } from "../heap";
import { type Token, type Tokens, TokenState } from "./tokens";

const SHORT = 64;

/**
 * The tokens for which a node has work left, most recent facts first. Nothing is put in order
 * until the best is asked for, so a token that dies before then costs no comparison.
 */
export class TokenQueue {
  /** Counts the dead that have not been noticed yet. */
  size = 0;
  private unsorted: Token[] = [];
  /** Best last. Most tokens come in order, or in batches, and never need the heap. */
  private sorted: Token[] = [];
  private readonly heap: Heap<Token>;
  private sweepAt = 0;

  constructor(private readonly tokens: Tokens) {
    this.heap = new Heap((a, b) => tokens.compare(a, b));
    // V8 takes a field for constant until it changes, and then throws away the code that reads it.
    this.sweep();
  }

  add(token: Token): void {
    if (!this.tokens.markQueued(token)) return;
    (this.size === 0 ? this.sorted : this.unsorted).push(token);
    if (++this.size > this.sweepAt) this.sweep();
  }

  best(): Token {
    if (this.unsorted.length > 0) this.putInOrder();
    const { sorted, heap } = this;
    while (sorted.length > 0 && !this.survives(sorted[sorted.length - 1])) sorted.pop();
    const last = sorted.length > 0 ? sorted[sorted.length - 1] : NONE;
    while (heap.items.length > 0) {
      const top = heap.items[0];
      if (this.survives(top))
        return last !== NONE && this.tokens.compare(last, top) > 0 ? last : top;
      heap.pop();
    }
    return last;
  }

  /** Removes what `best` has just returned. */
  take(token: Token): void {
    const { sorted } = this;
    if (sorted.length > 0 && sorted[sorted.length - 1] === token) sorted.pop();
    else this.heap.pop();
    this.tokens.unmarkQueued(token);
    this.size--;
  }

  /** Lets go of the token if it is dead, and the caller must then drop it. */
  private survives(token: Token): boolean {
    if (this.tokens.stateOf(token) !== TokenState.Dead) return true;
    this.tokens.unmarkQueued(token);
    this.size--;
    return false;
  }

  private putInOrder(): void {
    const { unsorted, sorted, tokens } = this;
    if (unsorted.length > 8 + sorted.length) {
      const alive = sorted.concat(unsorted).filter((token) => this.survives(token));
      this.sorted = alive.sort((a, b) => tokens.compare(a, b));
      this.unsorted = [];
      return;
    }
    while (unsorted.length > 0) {
      const token = unsorted.pop()!;
      if (!this.survives(token)) continue;
      const isBest = sorted.length === 0 || tokens.compare(token, sorted[sorted.length - 1]) >= 0;
      if (isBest) sorted.push(token);
      else this.heap.push(token);
    }
  }

  /** Lets go of the dead, which a rule that is never asked would keep for ever. */
  private sweep(): void {
    const survives = (token: Token): boolean => this.survives(token);
    this.unsorted = this.unsorted.filter(survives);
    this.sorted = this.sorted.filter(survives);
    this.heap.keep(survives);
    this.sweepAt = SHORT + 3 * this.size;
  }
}
