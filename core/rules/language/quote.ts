import type { Ruleset } from "./checked";
import type { Span } from "./syntax/tree";

const LONGEST_QUOTE = 120;

/** A piece of the source on one line. */
export function textOf(ruleset: Ruleset, { from, to }: Span): string {
  return ruleset.source.slice(from, to).replace(/\s*[\r\n]\s*/g, " ");
}

/** A piece of the source in backquotes, cut short if it is long. */
export function quote(ruleset: Ruleset, span: Span): string {
  const text = textOf(ruleset, span);
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}\``;
}
