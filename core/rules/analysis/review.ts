import { checkSyntax } from "../language/check/check";
import type { Reference } from "../language/check/symbols";
import type { Ruleset } from "../language/checked";
import type { Environment } from "../language/environment";
import { readEitherForm } from "../formats/read";
import { errorAt, type Problem } from "../language/problem";
import type { RulesetSyntax } from "../language/syntax/tree";
import { findWarnings } from "./findWarnings";

export interface Review {
  syntax: RulesetSyntax;
  ruleset: Ruleset;
  problems: Problem[];
}

/** Every error of a ruleset and, once it has none, the warnings of the static checks. */
export function reviewRuleset(
  source: string,
  environment: Environment = {},
  references?: Reference[],
): Review {
  const reading = readEitherForm(source);
  const { ruleset, findings } = checkSyntax(reading, environment, references);
  const isSound = (): boolean => findings.every(({ severity }) => severity !== "error");
  for (const { rule, message } of (isSound() && environment.refusals?.(ruleset)) || []) {
    findings.push(errorAt(rule, "rule-form", message));
  }
  return {
    syntax: reading.parsed.syntax,
    ruleset,
    problems: reading.locate(isSound() ? findings.concat(findWarnings(ruleset)) : findings),
  };
}
