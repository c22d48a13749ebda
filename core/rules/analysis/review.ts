import { readEitherForm } from "../formats/read";
import { checkSyntax } from "../language/check/check";
import type { Reference } from "../language/check/context";
import type { Ruleset } from "../language/checked";
import type { Environment } from "../language/environment";
import { errorAt, type Finding, type Problem } from "../language/problem";
import type { RulesetSyntax } from "../language/syntax/tree";
import { Analysis } from "./analysis";
import { exclusiveWarnings, neverTrueWarnings } from "./exclusive";
import { leftRecursionWarnings } from "./leftRecursion";
import { readBeforeSetWarnings } from "./readBeforeSet";
import { rivalWarnings } from "./rivals";
import { selfLoopWarnings } from "./selfLoop";
import { tableWarnings } from "./tables";
import { ignoredPriorityWarnings, usageWarnings } from "./usage";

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

/**
 * The static checks of a ruleset that has no errors, in written order. A check that cannot be sure,
 * because a condition is too involved or its search too long, says nothing.
 */
export function findWarnings(ruleset: Ruleset): Finding[] {
  const analysis = new Analysis(ruleset);
  return [
    neverTrueWarnings(analysis),
    exclusiveWarnings(analysis),
    tableWarnings(analysis),
    rivalWarnings(analysis),
    selfLoopWarnings(analysis),
    ignoredPriorityWarnings(ruleset),
    readBeforeSetWarnings(ruleset),
    leftRecursionWarnings(ruleset),
    usageWarnings(ruleset),
  ]
    .flat()
    .sort((a, b) => a.from - b.from);
}

/** One text, with all that the editor's questions need. */
export interface IndexedReview extends Review {
  environment: Environment;
  references: Reference[];
}

export function analyse(text: string, environment: Environment = {}): IndexedReview {
  const references: Reference[] = [];
  return { ...reviewRuleset(text, environment, references), environment, references };
}
