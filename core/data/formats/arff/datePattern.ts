import { utc } from "@date-fns/utc";
import type { Day, Locale } from "date-fns";
import { enUS } from "date-fns/locale/en-US";
import { parse } from "date-fns/parse";
import { ReckonError } from "../../../base";
import { hasZone, parseDate } from "../../values/dates";
import { quoted } from "../../values/words";

const RUN = /'[^']*'|([a-zA-Z])\1*/g;
const ISO_PATTERN = /^yyyy-MM-dd(('T'| )HH:mm(:ss(\.SSS)?)?X*)?$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;

/** A weekday may also be a number from 1 for Monday, as Java's `u` has it. */
const locale: Locale = {
  ...enUS,
  match: {
    ...enUS.match,
    day: (text, options) =>
      /^[1-7]/.test(text)
        ? { value: (Number(text[0]) % 7) as Day, rest: text.slice(1) }
        : enUS.match.day(text, options),
  },
};
const OPTIONS = {
  in: utc,
  locale,
  useAdditionalDayOfYearTokens: true,
  useAdditionalWeekYearTokens: true,
};

/** Reads dates by a Java pattern such as `dd/MM/yyyy HH:mm`; NaN for one that does not fit. */
export function dateReader(pattern: string | undefined, line: number): (text: string) => number {
  if (pattern === undefined) return (text) => parseDate(text);
  const letters = lettersOf(pattern);
  const [stranger] = /[^GyYMLwDdEuaHkKhmsSzZX]/.exec(letters) ?? [];
  if (stranger) {
    throw new ReckonError(
      `Reckon does not read the letter ${quoted(stranger)} in a date's pattern.`,
      {
        line,
        hint: "A letter that stands for itself needs apostrophes around it, as in yyyy-MM-dd'T'HH:mm.",
      },
    );
  }
  const tokens = pattern.replace(RUN, (run) => tokenFor(run, letters));
  const longTokens = tokens.replace(RUN, (run) => (/^yy$/i.test(run) ? run + run : run));
  // What a pattern lacks comes from this day. A two-digit year is within 50 years of it, which makes
  // Java's 80 years back and 20 ahead.
  const reference = Date.UTC(/y/i.test(letters) ? new Date().getUTCFullYear() - 30 : 1970, 0);
  const isIso = ISO_PATTERN.test(pattern);
  const isZoned = /[ZXz]/.test(letters);
  return (written) => {
    if (isIso && ISO_DATE.test(written)) return parseDate(written);
    const text = isZoned ? withOffset(written) : written;
    try {
      const date = parse(text, tokens, reference, OPTIONS).getTime();
      return Number.isNaN(date) ? parse(text, longTokens, reference, OPTIONS).getTime() : date;
    } catch {
      return NaN; // letters that contradict each other
    }
  };
}

const lettersOf = (pattern: string): string => pattern.replace(/'[^']*'|[^a-zA-Z]/g, "");

/** What date-fns writes for a run of one of Java's letters. */
function tokenFor(run: string, letters: string): string {
  if (/^y/i.test(run)) return (letters.includes("w") ? "Y" : "y").repeat(Math.max(2, run.length));
  if (/^[ML]{3}/.test(run)) return "MMMM"; // the long form takes the short one too
  if (/^[Eu]/.test(run)) return "EEEE";
  if (/^[zZX]/.test(run)) return "X";
  if (/^S{1,3}$/.test(run)) return "SSS"; // a count of milliseconds, not a fraction
  if (run.startsWith("a")) return /[Hk]/.test(letters) ? "B" : "a";
  return run;
}

/** date-fns knows a zone only as `Z`, `+01` or `+0100`. */
function withOffset(text: string): string {
  return text.replace(/(?:GMT|UTC)[+-]\d\d?:?\d*|[+-]\d\d:\d\d(?!:)|\b[A-Z]{3,4}\b/g, (zone) => {
    const minutes = -parseDate(`1970-01-01 00:00 ${zone}`) / 60_000;
    if (Number.isNaN(minutes)) return zone;
    const digits = Math.floor(Math.abs(minutes) / 60) * 100 + (Math.abs(minutes) % 60);
    return (minutes < 0 ? "-" : "+") + String(digits).padStart(4, "0");
  });
}

/** Tells whether a date that `dateReader` accepts is an instant, and not a wall-clock time. */
export function zoneTest(pattern: string | undefined): (text: string) => boolean {
  if (pattern === undefined) return hasZone;
  if (/[ZXz]/.test(lettersOf(pattern))) return () => true;
  return (text) => ISO_DATE.test(text) && hasZone(text);
}
