import { compareRanks, type Rank } from "../../language/rank";
import type { Runner } from "../../runtime/engine";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import { sameItems, sameValue, type Struct, type Value } from "../../runtime/values";
import type { Grounds } from "../../runtime/workingMemory";
import { type Binding, Faults, fieldAt, type WhenRule } from "./plan";

export interface Firing {
  rule: WhenRule;
  match: Binding;
  grounds: Grounds | null;
}

/** The cycle that Rete and Lite share: observe, choose, fire. */
export abstract class PatternRunner implements Runner {
  protected readonly faults = new Faults();

  constructor(
    private readonly block: LiveBlock,
    protected readonly runtime: Runtime,
  ) {}

  /** Observes the matches, and marks the best one that may fire as fired. */
  protected abstract choose(): Firing | null;

  infer(): void {
    const { runtime } = this;
    if (!runtime.runAssertions(this.block)) return;
    const { memory } = runtime;
    const outerGrounds = memory.grounds;
    try {
      while (!runtime.ending) {
        const firing = this.choose();
        this.faults.raise();
        if (!firing) return;
        const { grounds } = firing;
        const earlier = grounds?.supported.length ? grounds.supported.slice() : null;
        memory.grounds = grounds;
        firing.rule.act(firing.match);
        if (earlier) memory.supersede(grounds!, earlier);
        runtime.endFiring();
      }
    } finally {
      memory.grounds = outerGrounds;
    }
  }
}

/** For the first firing of a match. */
export function newGrounds(rule: WhenRule): Grounds | null {
  return rule.logical ? { holds: true, supported: [] } : null;
}

/** The order in which a block's `when` rules are offered the next firing. */
export class WhenRanking {
  readonly rules: LiveRule[];
  /** The places of all the rules by rank, if no priority has to be evaluated. */
  readonly fixed: number[] | null;
  private readonly ranks: Rank[];

  constructor(
    whenRules: readonly WhenRule[],
    private readonly runtime: Runtime,
  ) {
    this.rules = whenRules.map(({ rule }) => runtime.rules[rule]);
    this.ranks = this.rules.map(({ priority, specificity, index }) => ({
      priority: typeof priority === "number" ? priority : 0,
      specificity,
      index,
    }));
    const isFixed = this.rules.every(({ priority }) => typeof priority === "number");
    this.fixed = isFixed ? this.sort([...this.rules.keys()]) : null;
  }

  /** The places of the active rules, by their rank at this moment. */
  current(): number[] {
    const { rules, ranks, runtime } = this;
    const active = (this.fixed ?? [...rules.keys()]).filter((place) => rules[place].active);
    if (this.fixed) return active;
    for (const place of active) ranks[place].priority = runtime.priorityOf(rules[place]);
    return this.sort(active);
  }

  private sort(places: number[]): number[] {
    return places.sort((a, b) => compareRanks(this.ranks[a], this.ranks[b]));
  }
}

/** A match that has fired, as last observed. Rete and Lite both save a list of these for a rule. */
export interface Remembered {
  /** By selector. */
  values: readonly Value[];
  /** The tested fields of its facts. */
  seen: Value[];
  /** False once it may fire again. */
  fired: boolean;
  grounds: Grounds | null;
}

/** One that later firings leave alone. */
export function copyOf(match: Remembered): Remembered {
  const { grounds } = match;
  return { ...match, grounds: grounds && { ...grounds, supported: grounds.supported.slice() } };
}

export function factsOf(rule: WhenRule, values: readonly Value[]): Struct[] {
  return values.filter((_, at) => rule.slots[at].kind === "fact") as Struct[];
}

/** Equal for the same facts in the same places. */
export function tupleKey(rule: WhenRule, values: readonly Value[]): string | number {
  const facts = factsOf(rule, values);
  return facts.length === 1 ? facts[0].$serial : facts.map((fact) => fact.$serial).join();
}

export function testedValues(
  rule: WhenRule,
  values: readonly Value[],
  read = (at: number, field: number): Value => fieldAt(values[at] as Struct, field),
): Value[] {
  const seen: Value[] = [];
  rule.slots.forEach(({ tested }, at) => {
    for (const field of tested) seen.push(read(at, field));
  });
  return seen;
}

/** Whether a tuple that still matches has the tested fields and aggregates that it had. */
export function isUnchanged(
  rule: WhenRule,
  earlier: Remembered,
  values: readonly Value[],
): boolean {
  return (
    values.every((value, at) => sameItems(value, earlier.values[at])) &&
    testedValues(rule, values).every((value, at) => sameValue(value, earlier.seen[at]))
  );
}

/** Tells the debugger that a tuple may fire again, unless one of its facts has gone. */
export function reportRearmed(
  probe: { rearm(rule: number, facts: readonly unknown[]): void } | undefined,
  rule: WhenRule,
  values: readonly Value[],
): void {
  if (!probe) return;
  const facts = factsOf(rule, values);
  if (facts.every((fact) => fact.$id !== 0)) probe.rearm(rule.rule, facts);
}
