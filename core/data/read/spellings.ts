// Groups of categories that may be one, each with its commonest spelling first.
import { foldSpelling } from "../values/words";
import type { ColumnRules } from "./columnRules";
import type { Evidence } from "./evidence";

const ANSWERS = new Map([
  ...["yes", "y", "true"].map((word) => [word, "yes"] as const),
  ...["no", "n", "false"].map((word) => [word, "no"] as const),
]);

/** Folding a text of many megabytes would take gigabytes. */
const fold = (word: string): string => (word.length > 1e6 ? word : foldSpelling(word));

function groupBy({ categories }: Evidence, keyOf: (word: string) => unknown): string[][] {
  const groups = new Map<unknown, string[]>();
  for (const [word] of [...(categories ?? [])].sort((a, b) => b[1].count - a[1].count)) {
    const key = keyOf(word);
    if (!groups.get(key)?.push(word)) groups.set(key, [word]);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

/** Spellings that differ only by case or spaces. */
export const similarCategories = (evidence: Evidence): string[][] => groupBy(evidence, fold);

/** The ways in which a column of only yes and no says each. */
export function sameAnswers(evidence: Evidence): string[][] {
  const answerOf = (word: string): string | undefined => ANSWERS.get(fold(word));
  for (const word of evidence.categories?.keys() ?? []) if (!answerOf(word)) return [];
  return groupBy(evidence, answerOf);
}

/** The groups that the user chose to merge. */
export function groupsToMerge(rules: ColumnRules, evidence: Evidence): string[][] {
  const answers = rules.mergeYesNo ? sameAnswers(evidence) : [];
  return answers.length === 0 && rules.mergeCase ? similarCategories(evidence) : answers;
}
