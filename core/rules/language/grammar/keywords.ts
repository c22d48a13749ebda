import type { Stack } from "@lezer/lr";
import * as terms from "./generated/terms";

/** Words that are never the name of a variable, unless in backquotes. */
export const RESERVED = new Map([
  ["if", terms._if],
  ["then", terms.then],
  ["else", terms._else],
  ["do", terms._do],
  ["while", terms._while],
  ["for", terms._for],
  ["return", terms._return],
  ["break", terms._break],
  ["continue", terms._continue],
  ["new", terms._new],
  ["true", terms._true],
  ["false", terms._false],
  ["null", terms._null],
  ["this", terms._this],
  ["and", terms.and],
  ["or", terms.or],
  ["not", terms.not],
]);

/** Words that are keywords only where the grammar can take them, and names anywhere else. */
export const CONTEXTUAL = new Map([
  ["ruleset", terms.ruleset],
  ["import", terms._import],
  ["library", terms.library],
  ["class", terms._class],
  ["variables", terms.variables],
  ["static", terms._static],
  ["inputs", terms.inputs],
  ["outputs", terms.outputs],
  ["predicates", terms.predicates],
  ["functions", terms.functions],
  ["using", terms.using],
  ["template", terms.template],
  ["disabled", terms.disabled],
  ["when", terms.when],
  ["exists", terms.exists],
  ["preconditions", terms.preconditions],
  ["decisions", terms.decisions],
  ["until", terms.until],
  ["in", terms._in],
  ["is", terms.is],
  ["Predicate", terms.Predicate],
]);

/** The parser's term for a word, or -1 for a plain name. */
export function keyword(word: string, stack: Stack): number {
  const contextual = CONTEXTUAL.get(word);
  if (contextual !== undefined) return stack.canShift(contextual) ? contextual : -1;
  return RESERVED.get(word) ?? -1;
}
