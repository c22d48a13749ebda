import type { Value } from "../../../runtime/values";
import type { FieldUse } from "../../patterns/fieldUse";
import type { AlphaNetwork } from "../alpha/alphaNetwork";
import type { Bucket } from "../alpha/buckets";
import type { Entry } from "../alpha/entries";
import type { FactIndex } from "../alpha/factIndex";
import { NO_KEY, NONE } from "../none";
import type { NodePlan } from "../plan";
import type { Agenda } from "./production";
import type { Ranges } from "./ranges";
import { TokenQueue } from "./tokenQueue";
import { type Token, type Tokens, TokenState } from "./tokens";

/** The nodes of one rule, by depth: one for each selector, and then the rule's own. */
export type Path = readonly BetaNode[];

/** What the nodes of a network have in common. */
export interface NodeContext {
  readonly alpha: AlphaNetwork;
  readonly tokens: Tokens;
  readonly agenda: Agenda;
  readonly nodes: BetaNode[];
  /** By index; null for one without spans. */
  readonly ranges: (Ranges | null)[];
  /** The values of the token in hand, which is what tests read. */
  readonly binding: Value[];
}

/** A step on the way to one or more rules. It does nothing with a token until one of them asks. */
export abstract class BetaNode {
  readonly place: number;
  readonly depth: number;
  readonly queue: TokenQueue;
  /** Of the rules that it leads to. */
  readonly ranks: number[] = [];
  protected readonly tokens: Tokens;
  /** The one token of a first selector. */
  private readonly root: Token;

  constructor(
    protected readonly context: NodeContext,
    readonly parent: SelectorNode | null,
    /** How this node, and it with all after it, depend on the facts of earlier selectors. */
    readonly use: readonly (FieldUse | null)[],
    readonly useBelow: readonly (FieldUse | null)[],
  ) {
    this.place = context.nodes.push(this) - 1;
    this.depth = parent ? parent.depth + 1 : 0;
    this.tokens = context.tokens;
    this.queue = new TokenQueue(this.tokens);
    parent?.consumers.push(this);
    this.root = parent ? NONE : this.tokens.create(this.place, NONE, NONE);
    if (!parent) this.queue.add(this.root);
  }

  /**
   * Works depth first along a path, from a token that is loaded and not queued, up to the first
   * complete match that may fire, which it leaves loaded. Whatever is left to do is queued.
   */
  abstract search(token: Token, path: Path): Token;

  /** Lets go of what the node holds for a token. */
  abstract release(token: Token, mayReturn: boolean): void;

  /** Takes a new token, which is loaded, to be searched later. */
  receive(token: Token): void {
    this.enqueue(token);
  }

  enqueue(token: Token): void {
    if (this.queue.size === 0) this.context.agenda.wake(this.ranks);
    this.queue.add(token);
  }

  /** Makes a token the one in hand. */
  load(token: Token): Value[] {
    const { binding, alpha } = this.context;
    const { tokens } = this;
    for (let node = this.parent; node !== null; node = node.parent) {
      const entry = tokens.entryOf(token);
      token = tokens.parentOf(token);
      binding[node.depth] = entry === NONE ? node.resultFor(token) : alpha.entries.factOf(entry);
    }
    return binding;
  }

  /** With `mayReturn`, the rules remember which of the complete matches had fired. */
  kill(token: Token, mayReturn: boolean): void {
    this.killChildren(token, mayReturn);
    this.release(token, mayReturn);
    this.tokens.destroy(token);
  }

  /** Undoes the node's work on a token, to be done again when it is next needed. */
  restart(token: Token, mayReturn: boolean): void {
    this.killChildren(token, mayReturn);
    this.release(token, mayReturn);
    this.tokens.setState(token, TokenState.Fresh);
    this.enqueue(token);
  }

  restartAll(): void {
    for (const token of this.allTokens()) this.restart(token, true);
  }

  allTokens(): Token[] {
    if (!this.parent) return [this.root];
    const { tokens } = this;
    const found: Token[] = [];
    for (const token of this.parent.allTokens()) {
      let child = tokens.firstChild(token);
      for (; child !== NONE; child = tokens.nextSibling(child)) {
        if (tokens.nodeOf(child) === this.place) found.push(child);
      }
    }
    return found;
  }

  protected killChildren(token: Token, mayReturn: boolean): void {
    const { tokens } = this;
    for (let child; (child = tokens.firstChild(token)) !== NONE;) {
      this.context.nodes[tokens.nodeOf(child)].kill(child, mayReturn);
    }
  }
}

/** A node that sets partial matches against the facts of an index. */
export abstract class SelectorNode extends BetaNode {
  readonly consumers: BetaNode[] = [];
  readonly index: FactIndex;
  readonly ranges: Ranges | null;
  /** An aggregate's results, by token. */
  protected readonly results: Map<Token, Value> | null;

  constructor(
    context: NodeContext,
    readonly plan: NodePlan,
  ) {
    const parent = plan.parent < 0 ? null : (context.nodes[plan.parent] as SelectorNode);
    super(context, parent, plan.use, plan.useBelow);
    this.index = context.alpha.indexes[plan.index];
    this.ranges = context.ranges[plan.index];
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
    if (bucket === NONE) return;
    this.ranges?.stopWaiting(token, bucket);
    this.index.closeIfEmpty(bucket);
  }

  /** For the token in hand. */
  protected waitIn(token: Token, bucket: Bucket): void {
    if (bucket === NONE) return;
    this.tokens.waitIn(token, bucket);
    this.ranges?.wait(token, bucket, this);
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
