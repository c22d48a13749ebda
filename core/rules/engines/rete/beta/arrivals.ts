import { type Entry, EntryFlag } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import { NONE } from "../none";
import type { NodeContext } from "./betaNode";
import type { JoinNode } from "./joinNode";

const SHORT = 64;

/** New facts of a join's index that waiting tokens have yet to meet. Many go before they have to. */
export class Arrivals {
  /** Of the rules that join with the index. */
  readonly ranks: number[] = [];
  private list: Entry[] = [];

  constructor(
    private readonly context: NodeContext,
    readonly index: FactIndex,
  ) {}

  add(entry: Entry): void {
    const { buckets, entries } = this.context.alpha;
    const { size } = this.index;
    const isAwaited = buckets.firstWaiting(entries.bucketOf(entry)) !== NONE;
    if (size === 1 || (isAwaited && this.list.length === 0)) this.context.agenda.wake(this.ranks);
    if (!isAwaited) return;
    entries.flag(entry, EntryFlag.Arriving);
    if (this.list.push(entry) < SHORT + 2 * size) return;
    this.list = [...new Set(this.list)].filter((other) => this.isArriving(other));
  }

  /** To be called before any token starts or goes on through the index. */
  deliver(): void {
    const { list } = this;
    while (list.length > 0) {
      const entry = list.pop()!;
      if (this.isArriving(entry)) this.introduce(entry);
    }
  }

  private introduce(entry: Entry): void {
    const { alpha, tokens, nodes } = this.context;
    alpha.entries.unflag(entry, EntryFlag.Arriving);
    let token = alpha.buckets.firstWaiting(alpha.entries.bucketOf(entry));
    for (; token !== NONE; token = tokens.nextWaiting(token)) {
      (nodes[tokens.nodeOf(token)] as JoinNode).meet(token, entry);
    }
  }

  /** An entry in the list may have gone since, and its record have been used again. */
  private isArriving(entry: Entry): boolean {
    const { entries } = this.context.alpha;
    const isFlagged = entries.has(entry, EntryFlag.Arriving);
    return isFlagged && entries.indexOf(entry) === this.index;
  }
}
