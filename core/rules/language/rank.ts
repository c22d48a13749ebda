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
