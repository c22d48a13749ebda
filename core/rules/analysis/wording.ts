import type { Rule, Ruleset } from "../language/checked";
import type { Span } from "../language/syntax/tree";

/** Past this many warnings of one code in a block, more would only bury the others. */
export const MOST_OF_A_CODE = 50;

/** The start of a rule, so that an editor does not underline all of it. */
export function headOf(ruleset: Ruleset, rule: Rule): Span {
  if (ruleset.blocks[rule.block].table) return { from: rule.from, to: rule.to };
  const colon = ruleset.source.indexOf(":", rule.from);
  return { from: rule.from, to: colon < 0 ? rule.to : Math.min(rule.to, colon + 1) };
}
