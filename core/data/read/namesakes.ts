// Names that begin like the label of a total, as `Sum 41` and `Mean Machine` do.
import { isTotalsWord, namesMeasure, summaryNamed } from "../values/words";

const wordsOf = (text: unknown): string[] =>
  typeof text === "string" ? (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []) : [];

/**
 * The label goes on with words that nothing `nearby` explains, and so few `digits` agree that they
 * may do so by chance. Few names have the word "total", so that needs fewer.
 */
export function mayBeName(label: string, nearby: readonly unknown[], digits: number): boolean {
  const words = wordsOf(label);
  const own = words.filter((word) => !summaryNamed(word));
  if (isTotalsWord(label) || own.length === 0 || own.at(-1) !== words.at(-1)) return false;
  const known = new Set(nearby.flatMap(wordsOf));
  const isExplained = (word: string): boolean =>
    known.has(word) ||
    known.has(word.replace(/s$/, "")) ||
    namesMeasure(word) ||
    /^(19|20)\d\d$/.test(word);
  return !own.some(isExplained) && digits < (/total/i.test(label) ? 2 : 4);
}
