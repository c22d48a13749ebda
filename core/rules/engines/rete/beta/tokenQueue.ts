import { Heap } from "./heap";
import { compareTokens, DEAD, type Token } from "./token";

const SHORT = 64;
const isAlive = (token: Token): boolean => token.state !== DEAD;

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
  private readonly heap = new Heap(compareTokens);
  private sweepAt = SHORT;

  add(token: Token): void {
    token.isQueued = true;
    this.unsorted.push(token);
    if (++this.size > this.sweepAt) this.sweep();
  }

  best(): Token | null {
    if (this.unsorted.length > 0) this.putInOrder();
    const { sorted, heap } = this;
    for (; sorted.length > 0 && sorted[sorted.length - 1].state === DEAD; this.size--) sorted.pop();
    for (; heap.items.length > 0 && heap.items[0].state === DEAD; this.size--) heap.pop();
    const last = sorted.length > 0 ? sorted[sorted.length - 1] : null;
    if (heap.items.length === 0) return last;
    return last && compareTokens(last, heap.items[0]) > 0 ? last : heap.items[0];
  }

  /** Removes what `best` has just returned. */
  take(token: Token): void {
    const { sorted } = this;
    if (sorted.length > 0 && sorted[sorted.length - 1] === token) sorted.pop();
    else this.heap.pop();
    token.isQueued = false;
    this.size--;
  }

  private putInOrder(): void {
    const { unsorted, sorted } = this;
    if (unsorted.length > 8 + sorted.length) {
      const all = sorted.concat(unsorted).filter(isAlive);
      this.sorted = all.sort(compareTokens);
      this.unsorted = [];
      this.size = all.length + this.heap.items.length;
      return;
    }
    while (unsorted.length > 0) {
      const token = unsorted.pop()!;
      if (token.state === DEAD) this.size--;
      else if (sorted.length === 0 || compareTokens(token, sorted[sorted.length - 1]) >= 0) {
        sorted.push(token);
      } else this.heap.push(token);
    }
  }

  /** Lets go of the dead, which a rule that is never asked would keep for ever. */
  private sweep(): void {
    this.unsorted = this.unsorted.filter(isAlive);
    this.sorted = this.sorted.filter(isAlive);
    this.heap.keep(isAlive);
    this.size = this.unsorted.length + this.sorted.length + this.heap.items.length;
    this.sweepAt = SHORT + 3 * this.size;
  }
}
