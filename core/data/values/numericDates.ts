import { DAY, startOfDay } from "./dates";

/** A spreadsheet's number for 1970-01-01. */
const SERIAL_EPOCH = 25_569;

/**
 * A date that was saved as a number, or NaN: a spreadsheet's count of days (1927 to 2091),
 * `20240131`, or seconds or milliseconds since 1970 (1973 to 2100). The ranges do not overlap.
 */
export function dateOfNumber(value: number): number {
  if (value >= 10_000 && value < 70_000) return Math.round((value - SERIAL_EPOCH) * 86_400) * 1000;
  if (value >= 1e7 && value < 3e7 && Number.isInteger(value)) {
    return startOfDay(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  }
  if (value >= 1e8 && value < 4.1e9) return Math.round(value * 1000);
  return value >= 1e11 && value < 4.1e12 ? Math.round(value) : NaN;
}

const DATE_WORD =
  /(?:^|[^a-z])(?:dates?|datetime|[a-z]*datum|fecha|day|(?:time)?stamp|dob|birthda(?:y|te)|born|when|deadline|[a-z]+ed[_ ](?:at|on)$)(?:$|[^a-z])/i;
/** Names of dates, but also of durations, positions and quantities. */
const EVENT_NAME =
  /^(?:at|time|month|week|period|start|end|due|expires|(?:order|shipp|deliver|receiv|creat|updat|modifi|open|clos|hir|join|issu|start|end|register)ed)$/i;
/** With fewer, a pattern could be chance. */
const LEAST_DATES = 12;
const LEAST_WORKING_DAYS = 40;

/**
 * Whether to suggest that a column holds dates. `values` are its first distinct numbers, each of
 * which could stand for one. The less its name says, the more they must.
 */
export function suggestsDates(name: string, values: readonly number[]): boolean {
  if (DATE_WORD.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"))) return true;
  const dates = values.map((value) => new Date(dateOfNumber(value)));
  const areWithin = (first: number, last: number): boolean =>
    dates.every((date) => date.getUTCFullYear() >= first && date.getUTCFullYear() <= last);
  if (EVENT_NAME.test(name) && values.length > 0 && areWithin(2000, 2040)) return true;
  return values.length >= LEAST_DATES && areWithin(1900, 2100) && followsCalendar(values, dates);
}

/** Plain counting proves nothing: days that follow each other look like invoice numbers. */
function followsCalendar(values: readonly number[], dates: readonly Date[]): boolean {
  const spansMonths = new Set(dates.map((date) => date.getUTCMonth())).size > 2;
  const spellsDays = values.every((value) => value >= 1e7 && value < 3e7); // as 20240131 does
  if (spellsDays) return spansMonths;
  const isFirst = (date: Date): boolean => date.getUTCDate() === 1;
  const isLast = (date: Date): boolean => isFirst(new Date(date.getTime() + DAY));
  if (spansMonths && (dates.every(isFirst) || dates.every(isLast))) return true;
  return values.every((value) => value < 1e7 && Number.isInteger(value))
    ? areWorkingDays(dates)
    : areTicksOfClock(values, dates);
}

function areWorkingDays(dates: readonly Date[]): boolean {
  const weekdays = new Set(dates.map((date) => date.getUTCDay()));
  return dates.length >= LEAST_WORKING_DAYS && [...weekdays].sort().join() === "1,2,3,4,5";
}

/** In order, less than a day apart as a rule, and on whole minutes that round numbers do not give. */
function areTicksOfClock(values: readonly number[], dates: readonly Date[]): boolean {
  const steps = dates.slice(1).map((date, at) => date.getTime() - dates[at].getTime());
  const isShortDecimal = (value: number): boolean => Number(value.toFixed(3)) === value;
  return (
    dates.every((date) => date.getTime() % 60_000 === 0) &&
    steps.every((step) => Math.sign(step) === Math.sign(steps[0])) &&
    steps.filter((step) => Math.abs(step) <= DAY).length > steps.length / 2 &&
    (values[0] > 1e7 || !values.every(isShortDecimal))
  );
}
