import type { Ruleset } from "../language/checked";
import type { Finding } from "../language/problem";
import { Analysis } from "./analysis";
import { exclusiveWarnings } from "./exclusive";
import { ignoredPriorityWarnings } from "./ignoredPriority";
import { integerDivisionWarnings } from "./integerDivision";
import { leftRecursionWarnings } from "./leftRecursion";
import { neverTrueWarnings } from "./neverTrue";
import { readBeforeSetWarnings } from "./readBeforeSet";
import { rivalWarnings } from "./rivals";
import { selfLoopWarnings } from "./selfLoop";
import { usageWarnings } from "./usage";

/**
 * The static checks of a ruleset that has no errors, in written order. A check that cannot be sure,
 * because a condition is too involved or its search too long, says nothing.
 */
export function findWarnings(ruleset: Ruleset): Finding[] {
  const analysis = new Analysis(ruleset);
  return [
    neverTrueWarnings(analysis),
    exclusiveWarnings(analysis),
    rivalWarnings(analysis),
    selfLoopWarnings(analysis),
    ignoredPriorityWarnings(ruleset),
    integerDivisionWarnings(ruleset),
    readBeforeSetWarnings(ruleset),
    leftRecursionWarnings(ruleset),
    usageWarnings(ruleset),
  ]
    .flat()
    .sort((a, b) => a.from - b.from);
}
