import type { Remedy } from "../../base/notices";

const MISSING_WORDS = new Set(["", "?", "na", "n/a", "nan", "null", "#n/a", "<na>"]);

/** Whether `text` is one of the usual ways to write a missing value, in any letter case. */
export function isMissingWord(text: string): boolean {
  const word = text.trim();
  if (word === "Na" || word === "Nan") return false; // sodium, and a name
  return word.length <= 4 && MISSING_WORDS.has(word.toLowerCase());
}

const TOTAL =
  /^(?:(?:grand |sub)?totals?|sum|average|(?:gesamt|end)?summe|(?:ins)?gesamt|total g[ée]n[ée]ral|totaal|total[et]|somme|suma|razem)\s*:?$/i;

/** Whether `text` is how a spreadsheet labels a row of totals. */
export const isTotalsWord = (text: string): boolean => TOTAL.test(text);

/** Equal for spellings that differ only by case or spaces. */
export function foldSpelling(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/\s+/g, "");
}

/** Joins letters with accents that follow them as separate characters, as macOS stores them. */
export function joinAccents(text: string): string {
  return /[\u0300-\u036f]|[\u1160-\u11ff]|[\u3099\u309a]/.test(text) ? text.normalize() : text;
}

/** A user's text inside a message: quoted, on one line, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
}

export function treatAsMissing(word: string): Remedy<{ missing: string[] }> {
  return { text: `Correct ${quoted(word)}, or treat it as missing.`, options: { missing: [word] } };
}
