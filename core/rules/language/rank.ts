import type { Block, Rule } from "./checked";

export interface Rank {
  priority: number;
  specificity: number;
  /** In written order. */
  index: number;
}

/** Negative when `a` goes first. The written order makes it total, so that every engine agrees. */
export function compareRanks(a: Rank, b: Rank): number {
  return b.priority - a.priority || b.specificity - a.specificity || a.index - b.index;
}

/** The rules that an engine chooses among, best first, unless a priority has to be evaluated. */
export function inRankOrder({ rules }: Block): Rule[] | undefined {
  const choices = rules.filter(({ body }) => body.kind !== "assertion");
  const isFixed = (rule: Rule): rule is Rule & Rank => typeof rule.priority === "number";
  return choices.every(isFixed) ? choices.sort(compareRanks) : undefined;
}
