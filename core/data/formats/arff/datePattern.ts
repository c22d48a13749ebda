import { utc } from "@date-fns/utc";
import { parse } from "date-fns/parse";
import { hasZone, parseDate } from "../../values/dates";

/** Java's letters where date-fns has others. `S` counts milliseconds, however many there are. */
const LETTERS: Partial<Record<string, string>> = { S: "SSS", u: "i", z: "X", Z: "X", X: "X" };
const OPTIONS = { in: utc, useAdditionalDayOfYearTokens: true, useAdditionalWeekYearTokens: true };
const ISO_PATTERN = /^yyyy-MM-dd(('T'| )HH:mm(:ss(\.SSS)?)?)?$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;

/** Reads dates by a Java pattern such as `dd/MM/yyyy HH:mm`; NaN for one that does not fit. */
export function dateReader(pattern: string | undefined): (text: string) => number {
  if (pattern === undefined) return (text) => parseDate(text);
  const tokens = pattern.replace(/'[^']*'|([a-zA-Z])\1*/g, (run, letter: string) =>
    letter === "Y" ? run.toLowerCase() : (LETTERS[letter] ?? run),
  );
  // What a pattern lacks is taken from this day, and a two-digit year is within 50 years of it.
  const reference = Date.UTC(/(?<!y)yy(?!y)/.test(tokens) ? 2019 : 1970, 0);
  return (text) => {
    if (ISO_DATE.test(text) && ISO_PATTERN.test(pattern)) return parseDate(text);
    const zoned = text.replace(/(?:GMT|UTC)?([+-]\d\d):(\d\d)$/, "$1$2").replace(/GMT|UTC/, "Z");
    try {
      return parse(tokens.includes("X") ? zoned : text, tokens, reference, OPTIONS).getTime();
    } catch {
      return NaN; // a letter that means nothing
    }
  };
}

/** Tells whether a date that `dateReader` accepts is an instant, and not a wall-clock time. */
export function zoneTest(pattern: string | undefined): (text: string) => boolean {
  if (pattern === undefined) return hasZone;
  if (/[ZXz]/.test(pattern.replace(/'[^']*'/g, ""))) return () => true;
  return (text) => ISO_DATE.test(text) && hasZone(text);
}
