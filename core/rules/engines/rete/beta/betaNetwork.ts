import type { Runtime } from "../../../runtime/runtime";
import { INSPECTED, UNREAD } from "../../patterns/fieldUse";
import type { AlphaListener, AlphaNetwork } from "../alpha/alphaNetwork";
import type { Entry } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import { NONE } from "../none";
import { AggregateNode } from "./aggregateNode";
import type { BetaNode, NodeContext } from "./betaNode";
import { GuardNode } from "./guardNode";
import { type Crossings, JoinNode } from "./joinNode";
import { Agenda, Arrivals, Production } from "./production";
import { Ranges } from "./ranges";
import { RuleNode } from "./ruleNode";
import { type Token, Tokens, TokenState } from "./tokens";

const NODE_KINDS = { fact: JoinNode, not: GuardNode, exists: GuardNode, aggregate: AggregateNode };

/**
 * The partial matches of a block. An observation at once removes those that have stopped holding,
 * which refraction has to know. New ones wait until a rule is asked for a match.
 */
export class BetaNetwork implements AlphaListener {
  readonly agenda: Agenda;
  /** By rank. */
  readonly productions: Production[];
  private readonly tokens: Tokens;
  private readonly nodes: BetaNode[] = [];
  private readonly ranges: (Ranges | null)[] = [];
  private readonly arrivals: Arrivals[];
  /** By index. */
  private readonly crossings: Crossings[][];
  private readonly readers: Map<number, JoinNode | GuardNode | AggregateNode>;
  private readonly productionOf: Map<RuleNode, Production>;
  private readonly carriers: RuleNode[] = [];
  /** Tokens of `exists` and aggregates, to be looked at once every change is in. */
  private readonly unsettled: Token[] = [];
  /** Nodes whose surroundings have changed, and whose tokens are then to be tested in place. */
  private readonly underReview: (JoinNode | GuardNode)[] = [];

  /** `order` has the places of the plan's rules, by rank. */
  constructor(
    private readonly alpha: AlphaNetwork,
    order: readonly number[],
    private readonly runtime: Runtime,
  ) {
    const { nodes, rules } = alpha.plan;
    const agenda = (this.agenda = new Agenda(order.length));
    const tokens = (this.tokens = new Tokens(alpha.buckets));
    const longest = rules.reduce((most, { slots }) => Math.max(most, slots.length), 0);
    const binding = Array.from({ length: longest }, () => null);
    const { ranges } = this;
    const context: NodeContext = { alpha, tokens, agenda, nodes: this.nodes, ranges, binding };
    for (const index of alpha.indexes) ranges.push(index.plan.span && new Ranges(context, index));
    const selectors = nodes.map((plan) => new NODE_KINDS[plan.kind](context, plan));
    this.readers = new Map(selectors.map((node) => [node.plan.surroundings, node]));
    this.arrivals = alpha.indexes.map((index) => new Arrivals(context, index));
    this.crossings = alpha.indexes.map(() => []);
    for (const node of selectors)
      if (node instanceof JoinNode) this.crossings[node.index.place].push(...node.crossings);
    this.productions = order.map((place, rank) => {
      const node = new RuleNode(context, rules[place], runtime.probe, this.carriers);
      return new Production(context, node, rank, this.arrivals);
    });
    this.productionOf = new Map(this.productions.map((each) => [each.node, each]));
    agenda.wake([...order.keys()]);
  }

  /**
   * Goes on while logical facts lose their support. No token is made before the reviews, so until
   * then the record of a dead one still says that it is dead.
   */
  observe(): void {
    const { unsettled, underReview, carriers } = this;
    do {
      this.alpha.observe(this);
      while (unsettled.length > 0) {
        const token = unsettled.pop()!;
        this.nodeOf<GuardNode | AggregateNode>(token).settle(token);
      }
      while (underReview.length > 0) this.review(underReview.pop()!);
    } while (carriers.length > 0 && this.settleCarried());
  }

  /** Starting again costs nothing until a rule asks, but what has fired must be judged at once. */
  surroundingsChanged(reader: number): void {
    const node = this.readers.get(reader);
    if (!node) return;
    node.ranges?.forgetTokens();
    if (hasThresholds(node) || (this.holdsFired(node) && !(node instanceof AggregateNode)))
      this.underReview.push(node);
    else node.restartAll();
  }

  removing(entry: Entry, mayReturn: boolean): void {
    const { entries } = this.alpha;
    for (let token; (token = entries.firstToken(entry)) !== NONE;) {
      this.nodeOf(token).kill(token, mayReturn);
    }
    for (let token; (token = entries.firstWaiting(entry)) !== NONE;) {
      if (this.nodeOf<GuardNode>(token).loseWitness(token)) this.unsettled.push(token);
    }
    const index = entries.indexOf(entry);
    if (index.plan.role === "aggregate") {
      for (const token of this.tokensFor(entry, index, true))
        this.unsettle(token).part(token, entry);
    }
    this.ranges[index.place]?.remove(entry);
  }

  changed(entry: Entry, field: number): void {
    for (const token of this.tokens.thatBind(entry)) {
      if (this.isAlive(token)) this.restartReaders(token, this.nodeOf(token).depth - 1, field);
    }
  }

  added(entry: Entry, index: FactIndex): void {
    const { role } = index.plan;
    this.ranges[index.place]?.add(entry);
    if (role === "join") {
      const crossings = this.crossings[index.place];
      for (let at = 0; at < crossings.length; at++) crossings[at].add(entry);
      return this.arrivals[index.place].add(entry);
    }
    const first = this.alpha.buckets.firstWaiting(this.alpha.entries.bucketOf(entry));
    if (first === NONE) return;
    if (role === "guard" && this.tokens.nextWaiting(first) === NONE)
      return this.nodeOf<GuardNode>(first).meet(first, entry);
    for (const token of this.tokensFor(entry, index, false)) {
      if (role === "aggregate") this.unsettle(token).meet(token, entry);
      else if (this.isAlive(token)) this.nodeOf<GuardNode>(token).meet(token, entry);
    }
  }

  private tokensFor(entry: Entry, { place }: FactIndex, isGoing: boolean): Token[] {
    const { buckets, entries } = this.alpha;
    return (
      this.ranges[place]?.tokensFor(entry, isGoing) ??
      this.tokens.waitingFrom(buckets.firstWaiting(entries.bucketOf(entry)))
    );
  }

  /** Restarts the nearest tokens, from this one down, whose node reads a field of a selector. */
  private restartReaders(token: Token, selector: number, field: number): void {
    const node = this.nodeOf(token);
    if (!node.useBelow.at(selector)?.[field]) return;
    const use = node.use[selector]?.[field] ?? UNREAD;
    if (use !== UNREAD) return node.restart(token, use === INSPECTED);
    const { tokens } = this;
    let child = tokens.firstChild(token);
    for (; child !== NONE; child = tokens.nextSibling(child)) {
      this.restartReaders(child, selector, field);
    }
  }

  private holdsFired({ ranks }: BetaNode): boolean {
    return ranks.some((rank) => this.productions[rank].node.firstFired !== NONE);
  }

  private review(node: JoinNode | GuardNode): void {
    if (hasThresholds(node)) {
      if (node.reviewCrossed()) return;
      if (!this.holdsFired(node)) return node.restartAll();
    }
    for (const token of node.allTokens()) {
      if (this.tokens.stateOf(token) === TokenState.Seen) node.review(token);
    }
  }

  private settleCarried(): boolean {
    const carriers = this.carriers.splice(0);
    const lapsed = carriers.flatMap((node) => this.productionOf.get(node)!.settleCarried());
    return this.runtime.memory.withdraw(lapsed);
  }

  private unsettle(token: Token): AggregateNode {
    if (this.tokens.stateOf(token) !== TokenState.Outdated) this.unsettled.push(token);
    return this.nodeOf(token);
  }

  private nodeOf<Node extends BetaNode>(token: Token): Node {
    return this.nodes[this.tokens.nodeOf(token)] as Node;
  }

  private isAlive(token: Token): boolean {
    return this.tokens.stateOf(token) !== TokenState.Dead;
  }
}

function hasThresholds(node: BetaNode): node is JoinNode {
  return node instanceof JoinNode && node.crossings.length > 0;
}
