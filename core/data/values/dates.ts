import { inZone, offsetOf, ZONE } from "./zones";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const FIRST_IN_ORDER: Record<DateOrder, string> = { dmy: "day", mdy: "month", ymd: "year" };

/** Unless a column says otherwise, two digits mean 1969 to 2068, as in POSIX. */
export const USUAL_LAST_YEAR = 2068;

/** In milliseconds. */
export const DAY = 86_400_000;
const DAYS_TO_1970 = 719_469;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** English, German, French, Spanish, Italian and Dutch, without accents. */
export const MONTHS = [
  "january januar janner janvier enero gennaio januari",
  "february februar fevrier febrero febbraio februari",
  "march marz mrz mars marzo maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio mei",
  "june juni juin junio giugno",
  "july juli juillet julio luglio",
  "august aout agosto augustus",
  "september septembre septiembre settembre",
  "october oktober octobre octubre ottobre",
  "november novembre noviembre",
  "december dezember decembre diciembre dicembre",
].map((names) => names.split(" "));

export const WEEKDAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})([-/.]|\. )(\d\d?)\2(\d\d?)(?!\d)\.?/;
const WITH_SIGNS = /^(\d{4})([年년]) ?(\d\d?)[月월] ?(\d\d?)[日일]/;
const IN_ANY_ORDER = /^(\d\d?)([-/.]|\. )(\d\d?)\2(\d{4}|\d\d)(?!\d)\.?/;
const DAY_AND_NAME =
  /^(\d\d?)(?:st|nd|rd|th|er|\.| de)?[-/ ]?([a-zäéû]{3,10})(?: de|\.?,?)[-/ ]?(\d{4}|\d\d)(?![\d:])/i;
const NAME_AND_DAY =
  /^([a-z]{3,9})\.?[-/ ]+(\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)(?![\d:])/i;
const YEAR_AND_NAME = /^(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d\d?)(?!\d)/i;
const NAME_AND_YEAR = /^([a-zäéû]{3,10})\.?(?:[-/ ]| ?['’])((?:1[89]|2[01])?\d\d)$/i;
/** As `date` and Java write it: `Mar 5 10:00:00 CET 2024`. */
const YEAR_AFTER_TIME = /^([a-z]{3} +\d\d?)( \d\d:\d\d:\d\d(?: \S+)*) (\d{4})$/i;
const TIME = new RegExp(
  String.raw`^(?:[Tt]|,?\s+(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([AaPp])\.?[Mm]\.?)?\s*(${ZONE})?$`,
);

/** For exports to Python, which read by the same patterns. */
// prettier-ignore
export const DATE_PATTERNS = {
  WEEKDAY, YEAR_FIRST, WITH_SIGNS, IN_ANY_ORDER, DAY_AND_NAME, NAME_AND_DAY, YEAR_AND_NAME,
  NAME_AND_YEAR, YEAR_AFTER_TIME, TIME,
};

/** A date as it is written, before its order and century are known. */
export interface WrittenDate {
  /** Year, month and day, unless `isOpen`. */
  fields: [string, string, string];
  /** It is three numbers, whose order is a matter of custom. */
  isOpen: boolean;
  isDotted: boolean;
  /** From 0 for Sunday, or −1 if it names none. */
  weekday: number;
  /** Milliseconds since midnight. */
  time: number;
  zone?: string;
}

/**
 * A date in ISO or a common spelling as milliseconds, or NaN. A time with a zone becomes UTC.
 * Without `order`, a date like 01/02/2024, which could be two days, is NaN.
 */
export function parseDate(text: string, order?: DateOrder, lastYear?: number): number {
  const written = splitDate(text);
  if (!written) return NaN;
  if (order || !written.isOpen) return dateOf(written, order ?? "ymd", lastYear);
  const dayFirst = dateOf(written, "dmy", lastYear);
  const monthFirst = dateOf(written, "mdy", lastYear);
  if (Number.isNaN(dayFirst)) return monthFirst;
  return written.isDotted || Number.isNaN(monthFirst) || dayFirst === monthFirst ? dayFirst : NaN;
}

export function splitDate(text: string): WrittenDate | undefined {
  if (text.length < 6 || text.length > 90) return undefined;
  let rest = text.trim();
  let weekday = -1;
  if (rest.charCodeAt(0) > 57) {
    if (WEEKDAY.test(rest)) weekday = weekdayNamed(rest);
    rest = rest.replace(WEEKDAY, "").replace(YEAR_AFTER_TIME, "$1 $3$2");
  }
  const day = splitDay(rest);
  if (!day) return undefined;
  const [fields, length, mark] = day;
  const clock =
    length === rest.length ? { time: 0, zone: undefined } : readTime(rest.slice(length));
  if (!clock) return undefined;
  const { time, zone } = clock;
  return { fields, isOpen: mark !== undefined, isDotted: mark?.[0] === ".", weekday, time, zone };
}

/** A month by name with its year, such as `Jan-24` or `March 2024`, as its first day. */
export function splitMonth(text: string): WrittenDate | undefined {
  const [, name, year] = (text.length < 20 && NAME_AND_YEAR.exec(text.trim())) || [];
  const month = name && monthNamed(name);
  if (!month) return undefined;
  return { fields: [year, `${month}`, "1"], isOpen: false, isDotted: false, weekday: -1, time: 0 };
}

/** Milliseconds, or NaN. */
export function parseMonth(text: string, lastYear?: number): number {
  const written = splitMonth(text);
  return written ? dayOf(written, "ymd", lastYear) : NaN;
}

/** Milliseconds, or NaN if there is no such day in that order. */
export function dateOf(written: WrittenDate, order: DateOrder, lastYear?: number): number {
  const wall = dayOf(written, order, lastYear) + written.time;
  return written.zone === undefined || Number.isNaN(wall) ? wall : inZone(wall, written.zone);
}

/** Midnight of the day that is written, whatever its zone. */
export function dayOf(written: WrittenDate, order: DateOrder, lastYear?: number): number {
  const [first, second, third] = written.fields;
  if (written.isOpen && order === "dmy")
    return startOfDay(fullYear(third, lastYear), +second, +first);
  if (written.isOpen && order === "mdy")
    return startOfDay(fullYear(third, lastYear), +first, +second);
  if (first.length < 2 || third.length > 2) return NaN;
  return startOfDay(fullYear(first, lastYear), +second, +third);
}

/** Milliseconds since midnight of a time such as `14:05` or `2:05:30 PM`, or NaN. */
export function parseTimeOfDay(text: string): number {
  const clock = text.length > 30 ? undefined : readTime(` ${text.trim()}`);
  return clock ? clock.time - (clock.zone ? offsetOf(clock.zone) : 0) : NaN;
}

/** Whether a date that `parseDate` reads names its zone. */
export function hasZone(text: string): boolean {
  return splitDate(text)?.zone !== undefined;
}

/** `2015-02-04T17:51:00`, and `Z` if `isZoned`. Other midnights are `2015-02-04`, unless `withTime`. */
export function formatDate(milliseconds: number, withTime = false, isZoned = false): string {
  const text = new Date(milliseconds).toISOString();
  if (!withTime && !isZoned && milliseconds % DAY === 0) return text.slice(0, -14);
  return text.slice(0, milliseconds % 1000 === 0 ? -5 : -1) + (isZoned ? "Z" : "");
}

/** Milliseconds since midnight as `14:05:00`, or with a fraction as `14:05:00.250`. */
export function formatTime(milliseconds: number): string {
  return milliseconds === DAY ? "24:00:00" : formatDate(milliseconds % DAY, true).slice(11);
}

/** Whether any of these dates is not at midnight. */
export function hasTimeOfDay(dates: Float64Array): boolean {
  for (let at = 0; at < dates.length; at++) {
    const date = dates[at];
    if (Math.floor(date / DAY) * DAY !== date && Math.abs(date % DAY) > 0) return true; // `%` is slow
  }
  return false;
}

/** Midnight of a day (months count from 1), or NaN if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const lastDay = month === 2 && isLeap ? 29 : DAYS_IN_MONTH[month - 1];
  if (!(day >= 1 && day <= lastDay)) return NaN;
  // Years that begin in March have their leap day last. This is several times as fast as Date.UTC.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const daysBefore = Math.floor((153 * ((month + 9) % 12) + 2) / 5);
  return (365 * years + leapDays + daysBefore + day - DAYS_TO_1970) * DAY;
}

/** 1 to 12 for a month's name or its start, and otherwise 0. */
export function monthNamed(name: string): number {
  const start = name.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
  const fits = MONTHS.map((names) => names.some((month) => month.startsWith(start)));
  return fits.indexOf(true) === fits.lastIndexOf(true) ? fits.indexOf(true) + 1 : 0;
}

/** From 0 for Sunday, or −1. */
export function weekdayNamed(name: string): number {
  return WEEKDAYS.indexOf(name.slice(0, 3).toLowerCase());
}

/** Two digits mean one of the hundred years up to `lastYear`. */
export function fullYear(digits: string, lastYear = USUAL_LAST_YEAR): number {
  return digits.length > 2 ? +digits : lastYear - ((lastYear - +digits) % 100);
}

/** `mark` is given where it separates three numbers in any order. */
function splitDay(
  text: string,
): [fields: WrittenDate["fields"], length: number, mark?: string] | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return [[match[1], match[3], match[4]], match[0].length];
  if ((match = IN_ANY_ORDER.exec(text))) {
    const [whole, first, mark, second, third] = match;
    const isVersion = mark === "." && third.length === 2 && text.length < 8; // 1.2.10
    return isVersion ? undefined : [[first, second, third], whole.length, mark];
  }
  const named = (
    year: string,
    month: string,
    day: string,
    { length }: string,
  ): [WrittenDate["fields"], number] => [[year, String(monthNamed(month)), day], length];
  if ((match = YEAR_AND_NAME.exec(text))) return named(match[1], match[2], match[3], match[0]);
  if ((match = DAY_AND_NAME.exec(text))) return named(match[3], match[2], match[1], match[0]);
  if ((match = NAME_AND_DAY.exec(text))) return named(match[3], match[1], match[2], match[0]);
  match = WITH_SIGNS.exec(text);
  return match ? [[match[1], match[3], match[4]], match[0].length] : undefined;
}

function readTime(text: string): Pick<WrittenDate, "time" | "zone"> | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hour, minute, second = 0, fraction = "", half, zone] = match;
  const isEndOfDay = +hour === 24 && +minute === 0 && +second === 0;
  if ((+hour > (half ? 12 : 23) && !isEndOfDay) || +minute > 59 || +second > 60) return undefined;
  const hours = half ? (+hour % 12) + (half.toLowerCase() === "p" ? 12 : 0) : +hour;
  const milliseconds = fraction === "" ? 0 : Number(fraction.slice(0, 3).padEnd(3, "0"));
  return { time: ((hours * 60 + +minute) * 60 + +second) * 1000 + milliseconds, zone };
}
