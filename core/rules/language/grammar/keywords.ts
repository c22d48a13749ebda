import type { Stack } from "@lezer/lr";
import * as terms from "./generated/terms";

/** The generator puts an underscore before a word that JavaScript reserves. */
function termsOf(words: string): Map<string, number> {
  const ids: Record<string, number> = terms;
  return new Map(words.split(/\s+/).map((word) => [word, ids[word] ?? ids[`_${word}`]]));
}

/** Words that are never the name of a variable, unless in backquotes. */
export const RESERVED = termsOf(
  "if then else do while for return break continue new true false null this and or not",
);

/** Words that are keywords only where the grammar can take them, and names anywhere else. */
export const CONTEXTUAL = termsOf(
  `ruleset import library class variables static inputs outputs predicates functions using
  template disabled when exists preconditions decisions until in is instanceof implies Predicate`,
);

/** The parser's term for a word, or -1 for a plain name. */
export function keyword(word: string, stack: Stack): number {
  const contextual = CONTEXTUAL.get(word);
  if (contextual !== undefined) return stack.canShift(contextual) ? contextual : -1;
  return RESERVED.get(word) ?? -1;
}
