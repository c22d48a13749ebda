import { compareRanks, type Rank } from "../../language/rank";
import type { Runner } from "../../runtime/engine";
import type { Grounds } from "../../runtime/memory/workingMemory";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import { type Binding, Faults, type WhenRule } from "./plan";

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
        memory.grounds = firing.grounds;
        firing.rule.act(firing.match);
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
