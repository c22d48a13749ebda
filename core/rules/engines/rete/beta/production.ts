import type { Grounds } from "../../../runtime/memory/workingMemory";
import type { FactIndex } from "../alpha/factIndex";
import type { Arrivals } from "./arrivals";
import type { BetaNode } from "./betaNode";
import { entriesOf, isOlder, type RuleNode } from "./ruleNode";
import { compareTokens, type Token } from "./token";

/**
 * Pulls a rule's matches through its nodes, best first. Of all the tokens with work left, the one
 * with the most recent facts must hold the best match if it holds any, so it alone is searched.
 */
export class Production {
  private readonly path: BetaNode[] = [];
  private readonly joined: FactIndex[] = [];
  private readonly arrivals: Arrivals[] = [];

  constructor(
    readonly node: RuleNode,
    rank: number,
    arrivalsOf: readonly Arrivals[],
  ) {
    for (let step: BetaNode | null = node; step; step = step.parent) {
      this.path.unshift(step);
      step.ranks.push(rank);
      if (step.parent?.plan.kind !== "fact") continue;
      const { index } = step.parent;
      this.joined.push(index);
      this.arrivals.push(arrivalsOf[index.place]);
      arrivalsOf[index.place].ranks.push(rank);
    }
  }

  /** Takes the best match that may fire. */
  nextMatch(): Token | null {
    return this.prepare() ? this.searchUpTo(this.node.depth) : null;
  }

  /** Matches far enough to see which carried matches still hold. Returns the others' grounds. */
  settleCarried(): Grounds[] {
    const { node } = this;
    const oldest = node.oldestCarried();
    if (oldest && this.prepare()) {
      while (node.carried.size > 0) {
        const match = this.searchUpTo(node.depth - 1);
        if (!match) break;
        node.enqueue(match);
        const ids = entriesOf(match).flatMap((entry) => entry?.id ?? []);
        if (isOlder(ids, oldest)) break;
      }
    }
    return node.dropCarried();
  }

  /** False while some selector has no fact at all to bind. */
  private prepare(): boolean {
    const { joined, arrivals } = this;
    for (let at = 0; at < joined.length; at++) if (joined[at].size === 0) return false;
    for (let at = 0; at < arrivals.length; at++) arrivals[at].deliver();
    return true;
  }

  private searchUpTo(deepest: number): Token | null {
    for (let token = this.bestWork(deepest); token; token = this.bestWork(deepest)) {
      token.node.queue.take(token);
      const match = token.node.search(token, this.path);
      if (match) return match;
    }
    return null;
  }

  /** A token's descendants go before it: what it has yet to try is older than they are. */
  private bestWork(deepest: number): Token | null {
    let best: Token | null = null;
    let ancestor: Token | null = null;
    for (let depth = deepest; depth >= 0; depth--) {
      const { queue } = this.path[depth];
      const rival = queue.size === 0 ? null : queue.best();
      if (rival && (!ancestor || compareTokens(rival, ancestor) > 0)) best = ancestor = rival;
      if (ancestor) ancestor = ancestor.parent;
    }
    return best;
  }
}
