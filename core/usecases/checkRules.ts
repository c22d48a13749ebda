import { asOptions, describeNotice, type WordOptions } from "../base";
import { type Environment, noticeOf, type Problem, reviewRuleset } from "../rules";

/** A problem as the command and the library give it. The message ends with its advice. */
export interface WordedProblem extends Pick<Problem, "severity" | "code" | "message"> {
  line: number;
  column: number;
  /** In a spreadsheet: `Pricing!C7`. */
  cell?: string;
}

/** Every error and warning of a ruleset in either form, in written order. */
export function checkRules(
  source: string,
  environment: Environment = {},
  wordOptions: WordOptions = asOptions,
): WordedProblem[] {
  return reviewRuleset(source, environment).problems.map((problem) => ({
    severity: problem.severity,
    code: problem.code,
    ...problem.place,
    message: describeNotice({ ...noticeOf(problem), place: {} }, wordOptions),
  }));
}
