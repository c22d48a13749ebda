const MISSING_WORDS = new Set(["", "?", "na", "n/a", "nan", "null", "#n/a", "<na>"]);

/** Whether `text` is one of the usual ways to write a missing value, in any letter case. */
export function isMissingWord(text: string): boolean {
  const word = text.trim();
  if (word === "Na" || word === "Nan") return false; // sodium, and a name
  return word.length <= 4 && MISSING_WORDS.has(word.toLowerCase());
}

/** Equal for spellings that differ only by case or spaces. */
export function foldSpelling(text: string): string {
  return text.normalize().toLowerCase().replace(/\s+/g, "");
}
