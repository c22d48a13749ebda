import type { Ruleset } from "../checked";
import type { Finding } from "../problem";
import { usageWarnings } from "./usage";

/** The static checks of a ruleset that has no errors, in written order. */
export function findWarnings(ruleset: Ruleset): Finding[] {
  return [usageWarnings].flatMap((check) => check(ruleset)).sort((a, b) => a.from - b.from);
}
