import type { FuzzyClause } from "../../language/checked";
import { type FuzzyRange, fuzzyTest, type Shade } from "../../language/fuzzy/hedges";
import type { Runtime } from "../../runtime/runtime";

/** A condition of a fuzzy rule. `site` is where a test is written. */
type Condition =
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

/** How true a condition is now, from 0 to 1, or NaN if that is unknown. */
export type Truth = () => number;

/** Minimum or maximum, by Kleene's logic: an unknown operand spoils all but the `decisive` truth. */
function chain(operands: Truth[], decisive: 0 | 1): Truth {
  const pick = decisive === 0 ? Math.min : Math.max;
  return () => {
    let result = 1 - decisive;
    for (const operand of operands) {
      const truth = operand();
      if (truth === decisive) return decisive;
      result = pick(result, truth);
    }
    return result;
  };
}

export function truthOf(condition: Condition, plan: FuzzyPlan, runtime: Runtime): Truth {
  if ("operands" in condition) {
    const operands = condition.operands.map((operand) => truthOf(operand, plan, runtime));
    if (condition.kind === "not") return () => 1 - operands[0]();
    return chain(operands, condition.kind === "and" ? 0 : 1);
  }
  const { variables, probe } = runtime;
  let truth: Truth;
  if (condition.kind === "crisp") truth = () => Number(condition.test() ?? NaN);
  else {
    const test = fuzzyTest(plan.ranges[condition.variable] as FuzzyRange, condition);
    truth = () => test(variables[condition.variable] as number | null);
  }
  if (!probe) return truth;
  return () => {
    const degree = truth();
    probe.test(condition.site, Number.isNaN(degree) ? null : degree > 0);
    return degree;
  };
}
