import { compareRanks, type Rank } from "../../language/rank";
import type { LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import type { WhenRule } from "./plan";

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
