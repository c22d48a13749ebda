import type { Grounds } from "../../../runtime/memory/workingMemory";
import type { Runtime } from "../../../runtime/runtime";
import { valuesOf, type WhenRule } from "../../patterns/plan";
import { factsOf, isUnchanged, type Remembered, reportRearmed } from "../../patterns/refraction";
import { testedValues, tupleKey } from "../../patterns/refraction";
import { type Entry, observedValue } from "../alpha/entry";
import type { Agenda } from "./agenda";
import { BetaNode } from "./betaNode";
import type { SelectorNode } from "./selectorNode";
import { FRESH, SEEN, type Token } from "./token";

/**
 * Holds a rule's complete matches. A fired match stays in the tree, and that is the memory that it
 * has fired. When its token has to be rebuilt, the memory is carried over to the new one.
 */
export class RuleNode extends BetaNode {
  readonly carried = new Map<string | number, Remembered>();

  constructor(
    readonly rule: WhenRule,
    parent: SelectorNode,
    agenda: Agenda,
    private readonly runtime: Runtime,
    /** Where the node enters itself when it starts to carry. */
    private readonly carriers: RuleNode[],
  ) {
    super(parent, agenda, [], []);
  }

  search(token: Token): Token | null {
    if (this.carried.size > 0) this.inherit(token);
    return token.state === FRESH ? token : null;
  }

  override enqueue(token: Token): void {
    if (this.search(token)) super.enqueue(token);
  }

  release(token: Token, mayReturn: boolean): void {
    if (token.state === SEEN && !mayReturn) this.rearm(token);
    if (token.state === SEEN || token.progress !== null) this.carry(this.remember(token));
  }

  carry(match: Remembered): void {
    if (this.carried.size === 0) this.carriers.push(this);
    this.carried.set(tupleKey(this.rule, match.values), match);
  }

  /** The ids of the facts of the oldest carried match that could still hold. */
  oldestCarried(): number[] | null {
    let oldest: number[] | null = null;
    for (const { values } of this.carried.values()) {
      const ids = factsOf(this.rule, values).map((fact) => fact.$id);
      if (!ids.includes(0) && (!oldest || isOlder(ids, oldest))) oldest = ids;
    }
    return oldest;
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
    for (const token of this.tokens()) {
      if (token.state !== SEEN) continue;
      this.rearm(token);
      super.enqueue(token);
    }
  }

  save(): Remembered[] {
    const worthKeeping = this.tokens().filter((token) => token.state === SEEN || token.progress);
    return [...this.carried.values(), ...worthKeeping.map((token) => this.remember(token))];
  }

  private rearm(token: Token): void {
    token.state = FRESH;
    if (this.runtime.probe) reportRearmed(this.runtime.probe, this.rule, valuesOf(token));
  }

  private rearmCarried(match: Remembered): void {
    if (match.fired) reportRearmed(this.runtime.probe, this.rule, match.values);
    match.fired = false;
  }

  private remember(token: Token): Remembered {
    const values = valuesOf(token);
    const entries = entriesOf(token);
    const seen = testedValues(this.rule, values, (at, field) => observedValue(entries[at]!, field));
    return { values, seen, fired: token.state === SEEN, grounds: token.progress as Grounds | null };
  }

  private inherit(token: Token): void {
    const values = valuesOf(token);
    const key = tupleKey(this.rule, values);
    const earlier = this.carried.get(key);
    if (!earlier) return;
    this.carried.delete(key);
    token.progress = earlier.grounds;
    if (earlier.fired && isUnchanged(this.rule, earlier, values)) token.state = SEEN;
    else this.rearmCarried(earlier);
  }
}

/** By selector. */
export function entriesOf(token: Token): (Entry | null)[] {
  const entries: (Entry | null)[] = [];
  for (let at = token; at.parent; at = at.parent) entries.push(at.entry);
  return entries.reverse();
}

export function isOlder(ids: readonly number[], others: readonly number[]): boolean {
  const at = ids.findIndex((id, place) => id !== others[place]);
  return at >= 0 && ids[at] < others[at];
}
