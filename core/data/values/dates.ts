export type DateOrder = "dmy" | "mdy";

/** In milliseconds. */
export const DAY = 86_400_000;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** English, German, French, Spanish, Italian and Dutch, without accents. */
const MONTHS = [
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

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.]|\. )(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_AND_NAME =
  /^(\d\d?)(?:st|nd|rd|th|er|\.| de)?[-/ ]?([a-zäéû]{3,10})(?: de|\.?,?)[-/ ]?(\d{4}|\d\d)(?![\d:])/i;
const NAME_AND_DAY =
  /^([a-z]{3,9})\.?[-/ ]+(\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)(?![\d:])/i;
const YEAR_AND_NAME = /^(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d\d?)(?!\d)/i;
const TIME =
  /^(?:T|,?\s+(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?(?:([+-])(\d\d)(?::?(\d\d))?)?$/i;

/**
 * A date in ISO or a common spelling as milliseconds, or NaN. A time with a zone becomes UTC.
 * `order` decides only dates like 01/02/2024.
 */
export function parseDate(text: string, order: DateOrder = "dmy"): number {
  if (text.length < 6 || text.length > 60) return NaN;
  const date = text.trim().replace(WEEKDAY, "");
  const [day, length] = readDay(date, order);
  if (Number.isNaN(day) || length === date.length) return day;
  return day + readTime(date.slice(length));
}

/** Milliseconds since midnight of a time such as `14:05` or `2:05:30 PM`, or NaN. */
export function parseTimeOfDay(text: string): number {
  return text.length > 30 ? NaN : readTime(` ${text.trim()}`);
}

/** Whether the reading of a date depends on the order of day and month. */
export function hasDateOrder(text: string): boolean {
  return YEAR_LAST.test(text.trim().replace(WEEKDAY, ""));
}

/** Whether a date that `parseDate` reads names its zone. */
export function hasZone(text: string): boolean {
  return /:\d\d.*(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)\s*$/i.test(text);
}

/** `2015-02-04T17:51:00`. Midnight is `2015-02-04`, unless `withTime`. */
export function formatDate(milliseconds: number, withTime = false): string {
  const text = new Date(milliseconds).toISOString();
  if (!withTime && milliseconds % DAY === 0) return text.slice(0, -14);
  return text.slice(0, milliseconds % 1000 === 0 ? -5 : -1);
}

/** Milliseconds since midnight as `14:05:00`, or with a fraction as `14:05:00.250`. */
export function formatTime(milliseconds: number): string {
  return milliseconds === DAY ? "24:00:00" : formatDate(milliseconds % DAY, true).slice(11);
}

/** Whether any of these dates is not at midnight. */
export function hasTimeOfDay(dates: Float64Array): boolean {
  return dates.some((date) => Math.abs(date % DAY) > 0);
}

/** Midnight of a day (months count from 1), or NaN if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const lastDay = month === 2 && isLeap ? 29 : DAYS_IN_MONTH[month - 1];
  if (!(day >= 1 && day <= lastDay)) return NaN;
  return year < 100
    ? new Date(0).setUTCFullYear(year, month - 1, day)
    : Date.UTC(year, month - 1, day);
}

/** 1 to 12 for a month's name or its start, and otherwise 0. */
export function monthNamed(name: string): number {
  const start = name.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
  const fits = MONTHS.map((names) => names.some((month) => month.startsWith(start)));
  return fits.indexOf(true) === fits.lastIndexOf(true) ? fits.indexOf(true) + 1 : 0;
}

/** Two digits mean 1969 to 2068, as in POSIX. */
export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

function readDay(text: string, order: DateOrder): [day: number, length: number] {
  let match = YEAR_FIRST.exec(text);
  if (match) return [startOfDay(+match[1], +match[3], +match[4]), match[0].length];
  if ((match = YEAR_LAST.exec(text))) {
    const [whole, first, mark, second, year] = match;
    const isVersion = mark === "." && year.length === 2 && text.length < 8; // 1.2.10
    const [day, month] = order === "dmy" ? [first, second] : [second, first];
    return [isVersion ? NaN : startOfDay(fullYear(year), +month, +day), whole.length];
  }
  if ((match = YEAR_AND_NAME.exec(text))) {
    return [startOfDay(+match[1], monthNamed(match[2]), +match[3]), match[0].length];
  }
  if ((match = DAY_AND_NAME.exec(text))) {
    return [startOfDay(fullYear(match[3]), monthNamed(match[2]), +match[1]), match[0].length];
  }
  if ((match = NAME_AND_DAY.exec(text))) {
    return [startOfDay(fullYear(match[3]), monthNamed(match[1]), +match[2]), match[0].length];
  }
  return [NaN, 0];
}

function readTime(text: string): number {
  const match = TIME.exec(text);
  if (!match) return NaN;
  const [, hour, minute, second = 0, fraction = "", half, sign, zoneHour = 0, zoneMinute = 0] =
    match;
  const isEndOfDay = +hour === 24 && +minute === 0 && +second === 0;
  if ((+hour > (half ? 12 : 23) && !isEndOfDay) || +minute > 59 || +second > 60) return NaN;
  const hours = half ? (+hour % 12) + (half.toLowerCase() === "p" ? 12 : 0) : +hour;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHour * 60 + +zoneMinute);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, "0"));
  return ((hours * 60 + +minute - zone) * 60 + +second) * 1000 + milliseconds;
}
