import { readEitherForm, type Reading } from "../formats/read";
import { checkSyntax } from "../language/check/check";
import type { Reference } from "../language/check/context";
import { keyOf, Recall } from "../language/check/recall";
import type { Ruleset } from "../language/checked";
import type { Environment } from "../language/environment";
import { SoundRules } from "../language/parse/soundRules";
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
export function reviewRuleset(source: string, environment: Environment = {}): Review {
  return reviewOf(readEitherForm(source), environment);
}

function reviewOf(reading: Reading, environment: Environment, recall?: Recall): Review {
  const { ruleset, findings } = checkSyntax(reading, environment, { recall });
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
  /** Found when first asked for. */
  readonly references: Reference[];
}

export function analyse(text: string, environment: Environment = {}): IndexedReview {
  return indexed(readEitherForm(text), environment);
}

/**
 * As `analyse`, for a text that is being edited: the rules that an edit leaves alone are neither read nor
 * checked again. They are moved in place, so each analysis spoils the one before it.
 */
export function analyser(): typeof analyse {
  const [sound, recall] = [SoundRules.keeping(), new Recall()];
  let last: { text: string; analysis: IndexedReview } | undefined;
  return (text, environment = {}) => {
    if (last?.text === text && keyOf(last.analysis.environment) === keyOf(environment))
      return last.analysis;
    // It is spoilt even if the new one fails.
    last = undefined;
    last = { text, analysis: indexed(readEitherForm(text, sound), environment, recall) };
    return last.analysis;
  };
}

function indexed(reading: Reading, environment: Environment, recall?: Recall): IndexedReview {
  let references: Reference[] | undefined;
  return {
    ...reviewOf(reading, environment, recall),
    environment,
    get references() {
      if (!references) checkSyntax(reading, environment, { references: (references = []) });
      return references;
    },
  };
}
