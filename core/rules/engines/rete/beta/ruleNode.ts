import type { Grounds } from "../../../runtime/workingMemory";
import type { Probe } from "../../../runtime/probe";
import type { Value } from "../../../runtime/values";
import {
  type Firing,
  isUnchanged,
  newGrounds,
  type Remembered,
  reportRearmed,
  testedValues,
  tupleKey,
} from "../../patterns/patternRunner";
import type { WhenRule } from "../../patterns/plan";
import type { Entry } from "../alpha/entries";
import { NONE } from "../none";
import { BetaNode, type NodeContext, type SelectorNode } from "./betaNode";
import { FiredMark } from "./firedMark";
import { type Token, TokenState } from "./tokens";

/**
 * Holds a rule's complete matches. A fired match stays in the tree, and that is the memory that it
 * has fired. When its token has to be rebuilt, the memory is carried over to the new one.
 */
export class RuleNode extends BetaNode {
  readonly carried = new Map<string | number, Remembered>();
  /** The tokens that have fired wait in this, which belongs to no index. */
  private readonly fired = this.context.alpha.buckets.create(0, NONE);
  private readonly grounds = new Map<Token, Grounds>();
  /** Null if the rule remembered nothing at the mark, or there is none. */
  private marked: FiredMark | null = null;

  constructor(
    context: NodeContext,
    readonly rule: WhenRule & { node: number },
    private readonly probe: Probe | undefined,
    /** Where the node enters itself when it starts to carry. */
    private readonly carriers: RuleNode[],
  ) {
    super(context, context.nodes[rule.node] as SelectorNode, [], []);
  }

  get firstFired(): Token {
    return this.context.alpha.buckets.firstWaiting(this.fired);
  }

  search(token: Token): Token {
    this.marked?.add(token, this.valuesOf(token));
    if (this.carried.size > 0) this.inherit(token);
    return this.hasFired(token) ? NONE : token;
  }

  override receive(token: Token): void {
    if (this.search(token) !== NONE) this.enqueue(token);
  }

  /** For the match that a search has just found. */
  fire(token: Token): Firing {
    const { rule } = this;
    this.markFired(token);
    this.marked?.disturb(token);
    const grounds = rule.logical ? (this.grounds.get(token) ?? newGrounds(rule)) : null;
    if (grounds) this.grounds.set(token, grounds);
    return { rule, match: this.context.binding, grounds };
  }

  release(token: Token, mayReturn: boolean): void {
    if (!mayReturn && this.hasFired(token)) this.rearm(token);
    this.marked?.remove(token);
    if (!this.isWorthKeeping(token)) return;
    this.carry(this.remember(token));
    this.grounds.delete(token);
    this.tokens.stopWaiting(token);
  }

  carry(match: Remembered): void {
    if (this.carried.size === 0) this.carriers.push(this);
    this.carried.set(tupleKey(this.rule, match.values), match);
  }

  /** Gives up the carried matches that no token has claimed, and returns their grounds. */
  dropCarried(): Grounds[] {
    const lapsed: Grounds[] = [];
    for (const match of this.carried.values()) {
      this.rearmCarried(match);
      if (match.grounds) lapsed.push(match.grounds);
    }
    this.carried.clear();
    return lapsed;
  }

  /** Lets every match fire again. */
  forget(): void {
    for (const match of this.carried.values()) this.rearmCarried(match);
    for (let token; (token = this.firstFired) !== NONE;) {
      this.rearm(token);
      this.enqueue(token);
    }
  }

  /** `matches` are what it remembers now, and are left alone. */
  mark(matches: readonly Remembered[]): void {
    const marked = (this.marked = matches.length > 0 ? new FiredMark(this.rule, matches) : null);
    if (marked) for (const token of this.allTokens()) marked.add(token, this.valuesOf(token));
  }

  /** Goes back to the mark. What has to be remembered again is carried until the next observation. */
  rewind(): void {
    const { marked, carried, grounds } = this;
    if (!marked) {
      this.forget();
      if (carried.size > 0) carried.clear();
      if (grounds.size > 0) grounds.clear();
      return;
    }
    marked.rewind((key, match) => {
      carried.delete(key);
      if (match) this.carry(match);
      const token = marked.tokenOf(key);
      if (token === undefined) return;
      if (this.hasFired(token)) this.rearm(token);
      grounds.delete(token);
      this.enqueue(token);
    });
  }

  /** Only after going back to a mark can a carried match have a token already. */
  claimCarried(): void {
    if (!this.marked) return;
    for (const key of this.carried.keys()) {
      const token = this.marked.tokenOf(key);
      if (token !== undefined) this.inherit(token);
    }
  }

  save(): Remembered[] {
    const tokens = this.allTokens().filter((token) => this.isWorthKeeping(token));
    return [...this.carried.values(), ...tokens.map((token) => this.remember(token))];
  }

  private hasFired(token: Token): boolean {
    return this.tokens.stateOf(token) === TokenState.Seen;
  }

  private isWorthKeeping(token: Token): boolean {
    return this.hasFired(token) || (this.rule.logical && this.grounds.has(token));
  }

  private valuesOf(token: Token): Value[] {
    return this.load(token).slice(0, this.depth);
  }

  private markFired(token: Token): void {
    this.tokens.setState(token, TokenState.Seen);
    this.tokens.waitIn(token, this.fired);
  }

  private rearm(token: Token): void {
    this.tokens.stopWaiting(token);
    this.tokens.setState(token, TokenState.Fresh);
    this.marked?.disturb(token);
    if (this.probe) reportRearmed(this.probe, this.rule, this.valuesOf(token));
  }

  private rearmCarried(match: Remembered): void {
    if (match.fired) reportRearmed(this.probe, this.rule, match.values);
    match.fired = false;
    this.marked?.disturbCarried(match);
  }

  private remember(token: Token): Remembered {
    const { changes } = this.context.alpha;
    const values = this.valuesOf(token);
    const seen = testedValues(this.rule, values, (at, field) =>
      changes.observedValue(this.entryOf(token, at), field),
    );
    return { values, seen, fired: this.hasFired(token), grounds: this.grounds.get(token) ?? null };
  }

  private entryOf(token: Token, selector: number): Entry {
    const { tokens } = this;
    for (let at = this.depth - 1; at > selector; at--) token = tokens.parentOf(token);
    return tokens.entryOf(token);
  }

  private inherit(token: Token): void {
    const values = this.valuesOf(token);
    const key = tupleKey(this.rule, values);
    const earlier = this.carried.get(key);
    if (!earlier) return;
    this.carried.delete(key);
    if (earlier.grounds) this.grounds.set(token, earlier.grounds);
    const isSpent = earlier.fired && isUnchanged(this.rule, earlier, values);
    if (isSpent) this.markFired(token);
    else this.rearmCarried(earlier);
  }
}
