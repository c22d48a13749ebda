import type { Value } from "../../../runtime/values";
import type { Bucket } from "../alpha/buckets";
import type { Entry } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import type { NodePlan } from "../plan";
import { NO_KEY, NONE } from "../none";
import { BetaNode, type NodeContext, type Path } from "./betaNode";
import type { Token } from "./tokens";

/** A node that sets partial matches against the facts of an index. */
export abstract class SelectorNode extends BetaNode {
  readonly consumers: BetaNode[] = [];
  readonly index: FactIndex;
  /** An aggregate's results, by token. */
  protected readonly results: Map<Token, Value> | null;

  constructor(
    context: NodeContext,
    readonly plan: NodePlan,
  ) {
    const parent = plan.parent < 0 ? null : (context.nodes[plan.parent] as SelectorNode);
    super(context, parent, plan.use, plan.useBelow);
    this.index = context.alpha.indexes[plan.index];
    this.results = plan.aggregate ? new Map() : null;
  }

  /** A fact has joined the bucket in which a token waits. */
  abstract meet(token: Token, entry: Entry): void;

  /** What the node binds for a token's children, unless that is a fact. */
  resultFor(token: Token): Value {
    return this.results?.get(token) ?? null;
  }

  release(token: Token): void {
    const bucket = this.tokens.stopWaiting(token);
    if (bucket !== NONE) this.index.closeIfEmpty(bucket);
  }

  /** For the token in hand. None if its key is unknown, so that no fact can pass. */
  protected openBucket(): Bucket {
    const { hash } = this.plan;
    const key = hash === null ? 0 : hash(this.context.binding);
    return key === NO_KEY ? NONE : this.index.open(key);
  }

  /** Hands a longer match to every consumer, and follows the one on the path, if any. */
  protected pass(token: Token, value: Value, entry: Entry, path: Path | null): Token {
    const { consumers, tokens, depth } = this;
    const next = path === null ? null : path[depth + 1];
    this.context.binding[depth] = value;
    for (let at = 0; at < consumers.length; at++) {
      const consumer = consumers[at];
      if (consumer !== next) consumer.receive(tokens.create(consumer.place, token, entry));
    }
    return next === null ? NONE : next.search(tokens.create(next.place, token, entry), path!);
  }
}
