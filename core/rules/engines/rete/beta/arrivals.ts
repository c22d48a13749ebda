import type { Entry } from "../alpha/entry";
import type { Agenda } from "./agenda";
import type { SelectorNode } from "./selectorNode";

const SHORT = 64;

/** New facts of a join's index that waiting tokens have yet to meet. Many go before they have to. */
export class Arrivals {
  /** Of the rules that join with the index. */
  readonly ranks: number[] = [];
  private entries: Entry[] = [];
  private sweepAt = SHORT;

  constructor(private readonly agenda: Agenda) {}

  add(entry: Entry): void {
    const isAwaited = entry.bucket!.waiting !== null;
    if (entry.index.size === 1 || (isAwaited && this.entries.length === 0)) {
      this.agenda.wake(this.ranks);
    }
    if (isAwaited && this.entries.push(entry) > this.sweepAt) {
      this.entries = this.entries.filter(({ bucket }) => bucket !== null);
      this.sweepAt = SHORT + 3 * this.entries.length;
    }
  }

  /** To be called before any token starts or goes on through the index. */
  deliver(): void {
    const { entries } = this;
    while (entries.length > 0) {
      const entry = entries.pop()!;
      for (let token = entry.bucket?.waiting; token; token = token.nextWaiting) {
        (token.node as SelectorNode).meet(token, entry);
      }
    }
  }
}
