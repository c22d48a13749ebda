import type { Grounds } from "../../../runtime/workingMemory";
import { factsOf, type Firing } from "../../patterns/patternRunner";
import type { Binding } from "../../patterns/plan";
import { type Entry, EntryFlag } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import { NONE } from "../none";
import type { BetaNode, NodeContext } from "./betaNode";
import type { JoinNode } from "./joinNode";
import type { RuleNode } from "./ruleNode";
import type { Token } from "./tokens";

/**
 * Pulls a rule's matches through its nodes, best first. Of all the tokens with work left, the one
 * with the most recent facts must hold the best match if it holds any, so it alone is searched.
 */
export class Production {
  private readonly path: BetaNode[] = [];
  private readonly arrivals: Arrivals[] = [];

  constructor(
    private readonly context: NodeContext,
    readonly node: RuleNode,
    rank: number,
    arrivalsOf: readonly Arrivals[],
  ) {
    for (let step: BetaNode | null = node; step; step = step.parent) {
      this.path.unshift(step);
      step.ranks.push(rank);
      if (step.parent?.plan.kind !== "fact") continue;
      const arrivals = arrivalsOf[step.parent.index.place];
      this.arrivals.push(arrivals);
      arrivals.ranks.push(rank);
    }
  }

  /** Takes the best match that may fire. */
  nextFiring(): Firing | null {
    const match = this.prepare() ? this.searchUpTo(this.node.depth) : NONE;
    return match === NONE ? null : this.node.fire(match);
  }

  /** Matches far enough to see which carried matches still hold. Returns the others' grounds. */
  settleCarried(): Grounds[] {
    const { node } = this;
    node.claimCarried();
    const oldest = this.oldestCarried();
    if (oldest && this.prepare()) {
      while (node.carried.size > 0) {
        const match = this.searchUpTo(node.depth - 1);
        if (match === NONE) break;
        node.enqueue(match);
        if (isOlder(this.idsOf(this.context.binding.slice(0, node.depth)), oldest)) break;
      }
    }
    return node.dropCarried();
  }

  /** Among those whose facts are all still there. */
  private oldestCarried(): number[] | null {
    let oldest: number[] | null = null;
    for (const { values } of this.node.carried.values()) {
      const ids = this.idsOf(values);
      if (!ids.includes(0) && (!oldest || isOlder(ids, oldest))) oldest = ids;
    }
    return oldest;
  }

  private idsOf(match: Binding): number[] {
    return factsOf(this.node.rule, match).map((fact) => fact.$id);
  }

  /** False while some selector has no fact at all to bind. */
  private prepare(): boolean {
    const { arrivals } = this;
    for (let at = 0; at < arrivals.length; at++) if (arrivals[at].index.size === 0) return false;
    for (let at = 0; at < arrivals.length; at++) arrivals[at].deliver();
    return true;
  }

  private searchUpTo(deepest: number): Token {
    const { nodes, tokens } = this.context;
    for (let token; (token = this.bestWork(deepest)) !== NONE;) {
      const node = nodes[tokens.nodeOf(token)];
      node.queue.take(token);
      node.load(token);
      const match = node.search(token, this.path);
      if (match !== NONE) return match;
    }
    return NONE;
  }

  /** A token's descendants go before it: what it has yet to try is older than they are. */
  private bestWork(deepest: number): Token {
    const { tokens } = this.context;
    let best = NONE;
    let ancestor = NONE;
    for (let depth = deepest; depth >= 0; depth--) {
      const { queue } = this.path[depth];
      const rival = queue.size === 0 ? NONE : queue.best();
      if (rival !== NONE && (best === NONE || tokens.compare(rival, ancestor) > 0)) {
        best = ancestor = rival;
      }
      ancestor = tokens.parentOf(ancestor);
    }
    return best;
  }
}

function isOlder(ids: readonly number[], others: readonly number[]): boolean {
  const at = ids.findIndex((id, place) => id !== others[place]);
  return at >= 0 && ids[at] < others[at];
}

/** The rules that may have a match to fire, as one bit each, best rank first. */
export class Agenda {
  private readonly words: Int32Array;

  constructor(ruleCount: number) {
    this.words = new Int32Array((ruleCount + 31) >> 5);
  }

  wake(ranks: readonly number[]): void {
    for (let at = 0; at < ranks.length; at++) this.words[ranks[at] >> 5] |= 1 << ranks[at];
  }

  putToSleep(rank: number): void {
    this.words[rank >> 5] &= ~(1 << rank);
  }

  isAwake(rank: number): boolean {
    return (this.words[rank >> 5] & (1 << rank)) !== 0;
  }

  /** The first rank from this one on that is awake, or −1. */
  firstAwake(from: number): number {
    const { words } = this;
    for (let at = from >> 5, mask = -1 << from; at < words.length; at++, mask = -1) {
      const bits = words[at] & mask;
      if (bits !== 0) return (at << 5) + 31 - Math.clz32(bits & -bits);
    }
    return -1;
  }
}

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
    const ranges = this.context.ranges[this.index.place];
    if (ranges) {
      for (const token of ranges.tokensFor(entry))
        (nodes[tokens.nodeOf(token)] as JoinNode).meet(token, entry);
      return;
    }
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
