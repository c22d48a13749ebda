import { compareRanks, type Rank } from "../language/rank";
import type { LiveRule } from "./program";
import type { Runtime } from "./runtime";

export function rankOf(rule: LiveRule, runtime: Runtime): Rank {
  return { priority: runtime.priorityOf(rule), specificity: rule.specificity, index: rule.index };
}

/** Some rules, best first. Where a priority has to be evaluated, each use sorts them anew. */
export class Ranking {
  readonly isFixed: boolean;
  private sorted: LiveRule[] | undefined;

  constructor(
    private readonly rules: readonly LiveRule[],
    private readonly runtime: Runtime,
  ) {
    this.isFixed = rules.every(({ priority }) => typeof priority === "number");
  }

  get now(): readonly LiveRule[] {
    if (this.isFixed && this.sorted) return this.sorted;
    const ranks = this.rules.map((rule) => ({ rule, rank: rankOf(rule, this.runtime) }));
    ranks.sort((a, b) => compareRanks(a.rank, b.rank));
    return (this.sorted = ranks.map(({ rule }) => rule));
  }
}

/** The rules that an engine chooses among: all but the assertions, which run first. */
export function choicesOf(rules: readonly LiveRule[]): LiveRule[] {
  return rules.filter(({ kind }) => kind !== "assertion");
}
