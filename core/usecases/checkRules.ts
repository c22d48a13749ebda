import type { Environment } from "../rules/language/environment";
import type { Problem } from "../rules/language/problem";
import { reviewRuleset } from "../rules/analysis/review";

export interface CheckResult {
  /** A message ends with its suggestion, where there is one. */
  problems: Pick<Problem, "severity" | "code" | "line" | "column" | "message">[];
  warnings: string[];
}

/** Every error and warning of a ruleset in either form, in written order. */
export function checkRules(source: string, environment: Environment = {}): CheckResult {
  const problems = reviewRuleset(source, environment).problems.map(
    ({ severity, code, line, column, message, hint }) => ({
      severity,
      code,
      line,
      column,
      message: hint ? `${message} ${hint}` : message,
    }),
  );
  return { problems, warnings: [] };
}
