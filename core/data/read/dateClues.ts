// Which of day, month and year comes first in a column, and which century its years are in.
import {
  type DateOrder,
  DAY,
  dayOf,
  formatDate,
  fullYear,
  monthNamed,
  parseDate,
  splitDate,
  splitMonth,
  USUAL_LAST_YEAR,
  weekdayNamed,
  type WrittenDate,
} from "../values/dates";
import { nameTest } from "../values/words";
import type { RawColumn } from "./sheet";

/** More than a century of days. */
const MOST_DAYS = 40_000;
const MOST_TURNS = 5000;
const MOST_ROWS_COMPARED = 300;
/** With fewer days, a pattern could be chance. */
const LEAST_DAYS = 4;

/** The days of a column whose spelling leaves their order or century open. */
export class DateClues {
  readonly days = new Map<string, WrittenDate>();
  /** The first days in the order of the rows, a run of one day counting once. */
  readonly turns: WrittenDate[] = [];
  /** Some day has more than one time. */
  hasBusyDay = false;
  /** The order that a column of weekdays, months or other dates bears out. */
  confirmed: DateOrder | undefined;

  /** `open` are the codes of the words that are such dates. */
  note({ words, codes = new Int32Array() }: RawColumn, open: readonly number[]): void {
    const dayOfCode = new Array<WrittenDate | undefined>(words.length);
    for (const code of open) {
      const word = words[code];
      const clock = word.indexOf(":");
      const key = clock < 0 ? word : word.slice(0, clock - 2).trimEnd();
      let day = this.days.get(key);
      if (!day && this.days.size < MOST_DAYS)
        this.days.set(key, (day = splitDate(word) ?? splitMonth(word)!));
      else if (day && clock > 0 && !this.hasBusyDay)
        this.hasBusyDay = splitDate(word)!.time !== day.time;
      dayOfCode[code] = day;
    }
    const { turns } = this;
    for (let row = 0; row < codes.length && turns.length < MOST_TURNS; row++) {
      const day = codes[row] < 0 ? undefined : dayOfCode[codes[row]];
      if (day && day !== turns[turns.length - 1]) turns.push(day);
    }
  }

  /** The distinct days in one reading, from the earliest. */
  sorted(order: DateOrder): number[] {
    const days = new Set([...this.days.values()].map((day) => dayOf(day, order)));
    return [...days].filter(Number.isFinite).sort((a, b) => a - b);
  }
}

/** Of `orders`, which all fit, those that the years leave likely. Few files put two digits of a year first. */
export function likelyOrders(clues: DateClues, orders: DateOrder[]): DateOrder[] {
  if (orders.length < 2 || !orders.includes("ymd")) return orders;
  const others = orders.filter((order) => order !== "ymd");
  const yearFirst = clues.sorted("ymd");
  const yearLast = clues.sorted(others[0]);
  const [span, otherSpan] = [yearsSpanned(yearFirst), yearsSpanned(yearLast)];
  const isAhead = yearFirst[yearFirst.length - 1] > Date.now();
  const isDotted = clues.turns.every((day) => day.isDotted);
  const isOtherPast = yearLast[yearLast.length - 1] <= Date.now();
  if (span > otherSpan || (span === otherSpan && isDotted) || (isAhead && isOtherPast))
    return others;
  // The first or the middle of each month, over many years, looks like one year.
  const mayBeDay = clues.turns.every(({ fields }) => fields[0] === "01" || fields[0] === "15");
  const isCompact = yearFirst.length >= LEAST_DAYS && otherSpan >= 3 * span && otherSpan > 5;
  // Days in a row are likelier than the 24th of a month in each of many years.
  const isOddDay = clues.turns.every(({ fields }) => +fields[0] > 15);
  const toBeat = isOddDay ? irregularSteps(clues, "ymd") : Infinity;
  const hasRival = others.some((order) => irregularSteps(clues, order) < toBeat);
  return isCompact && !isAhead && !mayBeDay && !hasRival ? ["ymd"] : orders;
}

const yearOf = (day: number): number => new Date(day).getUTCFullYear();
const yearsSpanned = (days: number[]): number =>
  yearOf(days[days.length - 1]) - yearOf(days[0]) + 1;

/** The one of `orders` in which the dates are most evenly spaced, or failing that are sorted. */
export function orderOfSeries(clues: DateClues, orders: DateOrder[]): DateOrder | undefined {
  const faults = orders.map((order) => irregularSteps(clues, order));
  const regular = orders.filter((_, at) => faults[at] === Math.min(...faults));
  if (regular.length === 1) return regular[0];
  const disorder = regular.map((order) => stepsBack(clues, order));
  const [least, next] = disorder.toSorted((a, b) => a - b);
  const isClear = least === 0 ? next > 0 : least <= clues.turns.length / 20 && next >= 4 * least;
  return isClear && clues.days.size >= LEAST_DAYS ? regular[disorder.indexOf(least)] : undefined;
}

/** How many steps from one day to the next differ from the usual one. Infinity if none is usual. */
function irregularSteps(clues: DateClues, order: DateOrder): number {
  const days = clues.sorted(order).map((day) => new Date(day));
  const steps = days.slice(1).map((day, at) => stepBetween(days[at], day));
  const counts = new Map<string, number>();
  for (const step of steps) counts.set(step, (counts.get(step) ?? 0) + 1);
  // A log that runs all day does not then pause for a month.
  const usual = clues.hasBusyDay ? (counts.get("1 day") ?? 0) : Math.max(0, ...counts.values());
  const isShort =
    days.length < LEAST_DAYS &&
    !(clues.hasBusyDay || (days.length === 3 && stepsBack(clues, order) === 0));
  return isShort || usual === 0 || usual < steps.length * 0.75 ? Infinity : steps.length - usual;
}

function stepBetween(from: Date, to: Date): string {
  const days = (to.getTime() - from.getTime()) / DAY;
  if (days === 3 && from.getUTCDay() === 5) return "1 day"; // over a weekend
  const endsMonth = (day: Date): boolean => new Date(day.getTime() + DAY).getUTCDate() === 1;
  const isMonthly = from.getUTCDate() === to.getUTCDate() || (endsMonth(from) && endsMonth(to));
  return isMonthly ? `${Math.round(days / 30.44)} month` : `${days} day`;
}

/** How often the rows go against their main direction. */
function stepsBack({ turns }: DateClues, order: DateOrder): number {
  const days = turns.map((day) => dayOf(day, order));
  const back = days.filter((day, at) => day < days[at - 1]).length;
  const forward = days.filter((day, at) => day > days[at - 1]).length;
  return days.length > LEAST_DAYS ? Math.min(back, forward) : back;
}

const namesMonth = nameTest("month|mnth|monat|mois|mes|mese|maand");
const namesDay = nameTest("day|tag|jour|dia|giorno|dag");

/** The one of `orders` in which `dates` are, row by row, what another column says of them. */
export function orderBorneOut(
  dates: RawColumn,
  orders: readonly DateOrder[],
  other: RawColumn,
  name: string,
): DateOrder | undefined {
  const pairs = Array.from(dates.codes?.subarray(0, MOST_ROWS_COMPARED) ?? []).flatMap(
    (code, row) => {
      const word = other.words[other.codes?.[row] ?? -1] as string | undefined;
      const date = code >= 0 && word ? splitDate(dates.words[code]) : undefined;
      return date && word ? [{ date, word }] : [];
    },
  );
  const says = (word: string, day: Date): boolean => {
    if (/^\p{L}{3,}\.?$/u.test(word)) {
      return (
        weekdayNamed(word) === day.getUTCDay() ||
        monthNamed(word.replace(".", "")) === day.getUTCMonth() + 1
      );
    }
    if (/^\d{4}-\d\d/.test(word)) return formatDate(day.getTime()).startsWith(word.slice(0, 10));
    if (!/^\d\d?$/.test(word)) return parseDate(word) === day.getTime();
    return namesMonth(name)
      ? +word === day.getUTCMonth() + 1
      : namesDay(name) && +word === day.getUTCDate();
  };
  const agreeing = orders.filter((order) =>
    pairs.every(({ date, word }) => {
      const day = dayOf(date, order);
      return Number.isFinite(day) && says(word, new Date(day));
    }),
  );
  return pairs.length > 1 && agreeing.length === 1 ? agreeing[0] : undefined;
}

const namesBirth = nameTest(
  String.raw`birth\w*|\w*ofbirth|born|dob|d\.o\.b|bday|geb(?:urt|oorte|oren)\w*|naissance|nacimiento|nascita|nascimento`,
);
const namesFuture = nameTest(
  String.raw`expir\w*|exp|due|matur\w*|until|valid|ends?|retire\w*|forecast|renewal`,
);

/** The latest year that the column's two-digit years can mean, unless that is the usual one. */
export function lastYearOf(clues: DateClues, order: DateOrder, name: string): number | undefined {
  const digitsOf = ({ fields, isOpen }: WrittenDate): string =>
    fields[isOpen && order !== "ymd" ? 2 : 0];
  const days = [...clues.days.values()].filter((day) => digitsOf(day).length === 2);
  if (days.length === 0 || namesFuture(name)) return undefined;
  const thisYear = yearOf(Date.now());
  if (namesBirth(name))
    return days.some((day) => dayOf(day, order, thisYear) > Date.now()) ? thisYear - 1 : thisYear;
  // Years keep close together and to the present, and seldom lie far ahead of it.
  const years = [...new Set(days.map(digitsOf))];
  const costOf = (lastYear: number): number => {
    const full = years.map((digits) => fullYear(digits, lastYear));
    return thisYear - Math.min(thisYear, ...full) + 3 * (Math.max(thisYear, ...full) - thisYear);
  };
  let best = USUAL_LAST_YEAR;
  for (let year = thisYear; year < USUAL_LAST_YEAR; year++)
    if (costOf(year) < costOf(best)) best = year;
  return best === USUAL_LAST_YEAR ? undefined : best;
}
