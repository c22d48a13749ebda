import type { Runtime } from "../../../runtime/runtime";
import type { AlphaListener, AlphaNetwork } from "../alpha/alphaNetwork";
import type { Entry } from "../alpha/entry";
import { INSPECTED, UNREAD } from "../../patterns/fieldUse";
import { Agenda } from "./agenda";
import { AggregateNode } from "./aggregateNode";
import { Arrivals } from "./arrivals";
import { GuardNode } from "./guardNode";
import { JoinNode } from "./joinNode";
import { Production } from "./production";
import { RuleNode } from "./ruleNode";
import type { SelectorNode } from "./selectorNode";
import { DEAD, kill, OUTDATED, type Token } from "./token";

const NODE_KINDS = { fact: JoinNode, not: GuardNode, exists: GuardNode, aggregate: AggregateNode };

/**
 * The partial matches of a block. An observation at once removes those that have stopped holding,
 * which refraction has to know. New ones are only queued, until a rule is asked for a match.
 */
export class BetaNetwork implements AlphaListener {
  readonly agenda: Agenda;
  /** By rank. */
  readonly productions: Production[];
  private readonly arrivals: Arrivals[];
  private readonly readers: Map<number, SelectorNode>;
  private readonly productionOf: Map<RuleNode, Production>;
  private readonly carriers: RuleNode[] = [];
  /** Tokens of `exists` and aggregates, to be looked at once every change is in. */
  private readonly unsettled: Token[] = [];

  /** `order` has the places of the plan's rules, by rank. */
  constructor(
    private readonly alpha: AlphaNetwork,
    order: readonly number[],
    private readonly runtime: Runtime,
  ) {
    const agenda = (this.agenda = new Agenda(order.length));
    const nodes: SelectorNode[] = [];
    for (const plan of alpha.plan.nodes) {
      const parent = plan.parent < 0 ? null : nodes[plan.parent];
      nodes.push(new NODE_KINDS[plan.kind](plan, alpha.indexes[plan.index], parent, agenda));
    }
    this.readers = new Map(nodes.map((node) => [node.plan.surroundings, node]));
    this.arrivals = alpha.indexes.map(() => new Arrivals(agenda));
    this.productions = order.map((place, rank) => {
      const rule = alpha.plan.rules[place];
      const node = new RuleNode(rule, nodes[rule.node], agenda, runtime, this.carriers);
      return new Production(node, rank, this.arrivals);
    });
    this.productionOf = new Map(this.productions.map((each) => [each.node, each]));
    agenda.wake([...order.keys()]);
  }

  /** Goes on while logical facts lose their support. */
  observe(): void {
    const { unsettled, carriers } = this;
    do {
      this.alpha.observe(this);
      while (unsettled.length > 0) {
        const token = unsettled.pop()!;
        (token.node as GuardNode | AggregateNode).settle(token);
      }
    } while (carriers.length > 0 && this.settleCarried());
  }

  private settleCarried(): boolean {
    const carriers = this.carriers.splice(0);
    const lapsed = carriers.flatMap((node) => this.productionOf.get(node)!.settleCarried());
    return this.runtime.memory.withdraw(lapsed);
  }

  surroundingsChanged(reader: number): void {
    const node = this.readers.get(reader);
    if (node) for (const token of node.tokens()) node.restart(token, true);
  }

  removing(entry: Entry, mayReturn: boolean): void {
    while (entry.tokens !== null) kill(entry.tokens, mayReturn);
    while (entry.waiting !== null) {
      const token = entry.waiting;
      if ((token.node as GuardNode).loseWitness(token)) this.unsettled.push(token);
    }
    if (entry.index.plan.role !== "aggregate") return;
    for (let token = entry.bucket!.waiting; token; token = token.nextWaiting) {
      if (token.state !== OUTDATED) this.unsettled.push(token);
      (token.node as AggregateNode).part(token, entry);
    }
  }

  changed(entry: Entry, field: number): void {
    // Restarting a token can kill others of the same entry, so the list is copied first.
    const tokens: Token[] = [];
    for (let token = entry.tokens; token; token = token.nextOfEntry) tokens.push(token);
    for (const token of tokens) {
      if (token.state !== DEAD) restartReaders(token, token.node.depth - 1, field);
    }
  }

  added(entry: Entry): void {
    const { role } = entry.index.plan;
    if (role === "join") return this.arrivals[entry.index.place].add(entry);
    let token = entry.bucket!.waiting;
    if (token === null) return;
    if (role === "guard") return meetGuards(token, entry);
    for (; token; token = token.nextWaiting) {
      if (token.state !== OUTDATED) this.unsettled.push(token);
      (token.node as AggregateNode).meet(token, entry);
    }
  }
}

/** Blocking a token can kill others in the same bucket, so the list is copied first. */
function meetGuards(first: Token, entry: Entry): void {
  if (first.nextWaiting === null) return (first.node as GuardNode).meet(first, entry);
  const tokens: Token[] = [];
  for (let token: Token | null = first; token; token = token.nextWaiting) tokens.push(token);
  for (const token of tokens) if (token.state !== DEAD) (token.node as GuardNode).meet(token, entry);
}

/** Restarts the nearest tokens, from this one down, whose node reads a field of a selector's fact. */
function restartReaders(token: Token, selector: number, field: number): void {
  const { node } = token;
  if (!node.useBelow[selector]?.[field]) return;
  const use = node.use[selector]?.[field] ?? UNREAD;
  if (use !== UNREAD) return node.restart(token, use === INSPECTED);
  for (let child = token.firstChild; child; child = child.nextSibling) {
    restartReaders(child, selector, field);
  }
}
