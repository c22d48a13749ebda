import type { Value } from "../../../runtime/values";
import type { Bucket } from "../alpha/bucket";
import type { Entry } from "../alpha/entry";
import type { FactIndex } from "../alpha/factIndex";
import { NO_KEY } from "../alpha/hash";
import type { NodePlan } from "../plan";
import type { Agenda } from "./agenda";
import { BetaNode, type Path } from "./betaNode";
import { newToken, stopWaiting, type Token } from "./token";

/** A node that sets partial matches against the facts of an index. */
export abstract class SelectorNode extends BetaNode {
  readonly consumers: BetaNode[] = [];

  constructor(
    readonly plan: NodePlan,
    readonly index: FactIndex,
    parent: SelectorNode | null,
    agenda: Agenda,
  ) {
    super(parent, agenda, plan.use, plan.useBelow);
  }

  /** A fact has joined the bucket in which a token waits. */
  abstract meet(token: Token, entry: Entry): void;

  release(token: Token): void {
    const { home } = token;
    token.progress = null;
    if (home === null) return;
    stopWaiting(token);
    if ("hash" in home) this.index.closeIfEmpty(home);
  }

  /** Null if the token's key is unknown, so that no fact can pass. */
  protected openBucket(token: Token): Bucket | null {
    const { hash } = this.plan;
    const key = hash ? hash(token) : 0;
    return key === NO_KEY ? null : this.index.open(key);
  }

  /** Hands a longer match to every consumer, and follows the one on the path, if any. */
  protected pass(token: Token, value: Value, entry: Entry | null, path: Path | null): Token | null {
    const { consumers } = this;
    const next = path === null ? null : path[this.depth + 1];
    for (let at = 0; at < consumers.length; at++) {
      const consumer = consumers[at];
      if (consumer !== next) consumer.enqueue(newToken(consumer, token, value, entry));
    }
    return next === null ? null : next.search(newToken(next, token, value, entry), path!);
  }
}
