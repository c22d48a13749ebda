import type { FuzzyClause } from "../../language/checked";
import type { FuzzyRange, Shade } from "../../language/fuzzy/hedges";

/** A condition of a fuzzy rule. `site` is where a test is written. */
export type Condition =
  | ({ kind: "is"; site: number } & FuzzyClause)
  | { kind: "crisp"; site: number; test: () => boolean | null }
  | { kind: "and" | "or" | "not"; operands: Condition[] };

export interface PlannedRule {
  rule: number;
  condition: Condition;
  /** Indices of one of the plan's outputs, and of one of that output's shades. */
  concludes: [output: number, shade: number][];
  /** What it does besides concluding. */
  actions: (() => void) | null;
}

/** Rules to judge, and then the outputs that no later rule concludes. */
interface Stage {
  rules: PlannedRule[];
  outputs: number[];
}

export interface FuzzyPlan {
  /** By variable. */
  ranges: (FuzzyRange | null)[];
  outputs: { variable: number; shades: Shade[] }[];
  stages: Stage[];
}
