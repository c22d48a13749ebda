import { ReckonError } from "../../../base";

type Range = [first: number, last: number];

/** A time is in a period when it is in some range of every list that is not empty. */
export interface Period {
  /** 1 is Monday. */
  weekdays: Range[];
  months: Range[];
  monthDays: Range[];
  /** Days since 1970. */
  dates: Range[];
  /** Seconds since midnight, without the last. One that crosses midnight belongs to its first day. */
  times: Range[];
  /** Local times as milliseconds, without the last. */
  span?: Range;
  zone?: string;
}

const WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split(" ");
const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const DAY_SECONDS = 86_400;
const HINT = 'Write it like "Mon-Fri 09:00-17:00", "Jun-Aug 1-15" or "2025-01-01..2025-03-31".';

function nameNumber(names: string[], word: string): number | undefined {
  const index = word.length < 3 ? -1 : names.findIndex((name) => name.startsWith(word));
  return index < 0 ? undefined : index + 1;
}

function dayNumber(word: string): number | undefined {
  const time = /^\d{4}-\d\d-\d\d$/.test(word) ? Date.parse(word) : NaN;
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(word)) return undefined;
  return time / 1000 / DAY_SECONDS;
}

function secondNumber(word: string): number | undefined {
  const parts = /^(\d\d?):([0-5]\d)(?::([0-5]\d))?$/.exec(word);
  const seconds = parts ? +parts[1] * 3600 + +parts[2] * 60 + +(parts[3] ?? 0) : Infinity;
  return seconds <= DAY_SECONDS ? seconds : undefined;
}

const READERS: [Exclude<keyof Period, "span" | "zone">, (word: string) => number | undefined][] = [
  ["weekdays", (word) => nameNumber(WEEKDAYS, word)],
  ["months", (word) => nameNumber(MONTHS, word)],
  ["monthDays", (word) => (/^(0?[1-9]|[12]\d|3[01])$/.test(word) ? +word : undefined)],
  ["dates", dayNumber],
  ["times", secondNumber],
];

function addPart(period: Period, part: string): boolean {
  const ends = part.split(/^\d{4}-/.test(part) ? /\.\.|\/|(?<=-\d\d-\d\d)-/ : /\.\.|-/);
  if (ends.length > 2) return false;
  for (const [list, read] of READERS) {
    const [first, last] = [read(ends[0]), read(ends.at(-1)!)];
    if (first === undefined || last === undefined) continue;
    if ((list === "times" && first === last) || (list === "dates" && first > last)) return false;
    period[list].push([first, last]);
    return true;
  }
  return false;
}

const DATE_FIRST = /^(?:(\d\d?)\/(\d\d?)\/(\d{4})|(\d{4}-\d\d-\d\d))(?:[ t](\d[\d:]+) ?([ap]m)?)?$/;

/** ABLE's `01/31/2004 11:00 PM`, or `2004-01-31T23:00`. */
function momentOf(text: string): number | undefined {
  const parts = DATE_FIRST.exec(text.trim().toLowerCase());
  if (!parts) return undefined;
  const [, month, date, year, iso, time = "0:00", half] = parts;
  const day = dayNumber(iso ?? `${year}-${month.padStart(2, "0")}-${date.padStart(2, "0")}`);
  const second = secondNumber(time);
  if (day === undefined || second === undefined || (half && second >= 13 * 3600)) return undefined;
  const noon = DAY_SECONDS / 2;
  return (
    (day * DAY_SECONDS + (half ? (second % noon) + (half === "pm" ? noon : 0) : second)) * 1000
  );
}

/** ABLE's constructor has a start and an end, where a period's text and zone would be. */
export function periodArguments(first: string, second?: string): [text: string, zone?: string] {
  return second !== undefined && /^\s*\d/.test(second)
    ? [`${first} until ${second}`]
    : [first, second];
}

function spanOf(ends: string[]): Range {
  const [start, end] = ends.map((text) => {
    const moment = momentOf(text);
    if (moment !== undefined) return moment;
    const hint = 'Write it like "01/31/2004 11:00 PM" or "2004-01-31T23:00".';
    throw new ReckonError(`"${text}" is not a date and time.`, { hint });
  });
  if (start >= end) throw new ReckonError("The time period does not end after its start.");
  return [start, end];
}

/** Reads days, months, dates and times of day in any order. Throws a `ReckonError` on a fault. */
export function parsePeriod(text: string, zone?: string): Period {
  const period: Period = { weekdays: [], months: [], monthDays: [], dates: [], times: [], zone };
  const tidy = text.toLowerCase().replace(/\s+/g, " ");
  const joined = tidy.replace(/ to /g, "..").replace(/ ?([-–]|\.\.) ?/g, "$1");
  const parts = joined.replaceAll("–", "-").match(/[^ ,;]+/g);
  if (!parts) throw new ReckonError("The time period is empty.", { hint: HINT });
  const ends = text.split(" until ");
  if (ends.length === 2) period.span = spanOf(ends);
  for (const part of period.span ? [] : parts) {
    if (/^(days?|daily)$/.test(part) || addPart(period, part)) continue;
    throw new ReckonError(`"${part}" is not a day, a month, a date or a span of time.`, {
      hint: HINT,
    });
  }
  if (zone !== undefined) checkZone(zone);
  return period;
}

/** A range such as Fri-Mon wraps round. */
function within(ranges: Range[], value: number): boolean {
  const holds = ([first, last]: Range): boolean =>
    first <= last ? value >= first && value <= last : value >= first || value <= last;
  return ranges.length === 0 || ranges.some(holds);
}

function coversDay(period: Period, day: number): boolean {
  const date = new Date(day * DAY_SECONDS * 1000);
  return (
    within(period.dates, day) &&
    within(period.weekdays, date.getUTCDay() || 7) &&
    within(period.months, date.getUTCMonth() + 1) &&
    within(period.monthDays, date.getUTCDate())
  );
}

/** `wallTime` is the period's local time, as the milliseconds it would have in UTC. */
export function periodContains(period: Period, wallTime: number): boolean {
  if (period.span) return wallTime >= period.span[0] && wallTime < period.span[1];
  const day = Math.floor(wallTime / 1000 / DAY_SECONDS);
  const second = wallTime / 1000 - day * DAY_SECONDS;
  if (period.times.length === 0) return coversDay(period, day);
  return period.times.some(([start, end]) => {
    if (start < end) return second >= start && second < end && coversDay(period, day);
    return second >= start ? coversDay(period, day) : second < end && coversDay(period, day - 1);
  });
}

export function checkZone(zone: string): void {
  try {
    new Intl.DateTimeFormat("en-US", { timeZone: zone });
  } catch {
    throw new ReckonError(`There is no time zone "${zone}".`, {
      hint: 'Use a name such as "Europe/Paris" or "UTC".',
    });
  }
}
