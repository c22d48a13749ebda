import type { Rule, Ruleset } from "../language/checked";
import type { Span } from "../language/syntax/tree";

const LONGEST_QUOTE = 120;
/** Past this many warnings of one code in a block, more would only bury the others. */
export const MOST_OF_A_CODE = 50;

/** A piece of the source on one line. */
export function textOf(ruleset: Ruleset, { from, to }: Span): string {
  return ruleset.source.slice(from, to).replace(/\s*[\r\n]\s*/g, " ");
}

/** A piece of the source in backquotes, cut short if it is long. */
export function quote(ruleset: Ruleset, span: Span): string {
  const text = textOf(ruleset, span);
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}\``;
}

/** The start of a rule, so that an editor does not underline all of it. */
export function headOf(ruleset: Ruleset, rule: Rule): Span {
  if (ruleset.blocks[rule.block].table) return { from: rule.from, to: rule.to };
  const colon = ruleset.source.indexOf(":", rule.from);
  return { from: rule.from, to: colon < 0 ? rule.to : Math.min(rule.to, colon + 1) };
}
