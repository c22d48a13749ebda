import { compareRanks, type Rank } from "../language/rank";
import type { LiveRule } from "./program";
import type { Runtime } from "./runtime";

function rankOf(rule: LiveRule, runtime: Runtime): Rank {
  return { priority: runtime.priorityOf(rule), specificity: rule.specificity, index: rule.index };
}

/** Any rule outranks none. */
export function outranks(rule: LiveRule, other: LiveRule | undefined, runtime: Runtime): boolean {
  return !other || compareRanks(rankOf(rule, runtime), rankOf(other, runtime)) < 0;
}

/** Some rules, best first. Each use evaluates the priorities that are expressions. */
export class Ranking {
  readonly isFixed: boolean;
  private sorted: LiveRule[] | undefined;
  /** As last sorted. */
  private readonly ranks: (Rank & { rule: LiveRule })[];
  private readonly varying: Ranking["ranks"];

  constructor(
    rules: readonly LiveRule[],
    private readonly runtime: Runtime,
  ) {
    this.ranks = rules.map((rule) => {
      const { priority, specificity, index } = rule;
      return { rule, priority: typeof priority === "number" ? priority : 1, specificity, index };
    });
    this.varying = this.ranks.filter(({ rule }) => typeof rule.priority !== "number");
    this.isFixed = this.varying.length === 0;
  }

  get now(): readonly LiveRule[] {
    if (this.isFixed && this.sorted) return this.sorted;
    // A priority may call this same block, so none is stored before all are known.
    const priorities = this.varying.map(({ rule }) => this.runtime.priorityOf(rule));
    this.varying.forEach((rank, at) => {
      if (priorities[at] !== rank.priority) this.sorted = undefined;
      rank.priority = priorities[at];
    });
    return (this.sorted ??= this.ranks.sort(compareRanks).map(({ rule }) => rule));
  }
}

/** The rules that an engine chooses among: all but the assertions, which run first. */
export function choicesOf(rules: readonly LiveRule[]): LiveRule[] {
  return rules.filter(({ kind }) => kind !== "assertion");
}
