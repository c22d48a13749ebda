import { DAY, parseDate, startOfDay } from "../../../data";
import { periodContains } from "../../language/builtins/timePeriod";
import { isInPeriod } from "../clock";
import { fail } from "../errors";
import { dateAt } from "../operations/arithmetic";
import type { Runtime } from "../runtime";
import { describeValue } from "../text";
import type { PeriodValue } from "../values";
import type { Library } from "./library";
import { newPeriod } from "./resources";

const dayNumber = (time: number): number => Math.floor(time / DAY);

function newDate(first: string | number, ...parts: number[]): Date {
  if (typeof first === "string") {
    const time = parseDate(first);
    if (!Number.isNaN(time)) return new Date(time);
    fail(`${describeValue(first)} is not a date.`, undefined, "Write it like 2024-03-01T09:30.");
  }
  const [month, day, hour = 0, minute = 0, second = 0] = parts;
  const midnight = startOfDay(first, month, day);
  const isTime = Math.min(hour, minute, second) >= 0 && hour < 24 && minute < 60 && second < 60;
  if (Number.isNaN(midnight) || !isTime) fail(`There is no date ${[first, ...parts].join(", ")}.`);
  return dateAt(midnight + ((hour * 60 + minute) * 60 + second) * 1000);
}

/** A month after 31 January is the last day of February. */
function addMonths(date: Date, months: number): Date {
  const moved = new Date(date);
  moved.setUTCMonth(date.getUTCMonth() + months);
  if (moved.getUTCDate() !== date.getUTCDate()) moved.setUTCDate(0);
  return dateAt(moved.getTime());
}

function yearsBetween(from: Date, to: Date): number {
  if (to < from) return -yearsBetween(to, from);
  const dayOfYear = (date: Date): number => date.getUTCMonth() * 32 + date.getUTCDate();
  return to.getUTCFullYear() - from.getUTCFullYear() - (dayOfYear(to) < dayOfYear(from) ? 1 : 0);
}

export function dateFunctions(runtime: Runtime): Library<"dates"> {
  const adding = (unit: number) => (date: Date, count: number) =>
    dateAt(date.getTime() + Math.round(count * unit));
  return {
    now: () => new Date(runtime.clock.wall),
    today: () => new Date(dayNumber(runtime.clock.wall) * DAY),
    date: newDate,
    "new Date": newDate,
    daysBetween: (from: Date, to: Date) => dayNumber(to.getTime()) - dayNumber(from.getTime()),
    yearsBetween,
    "Date.year": (date: Date) => date.getUTCFullYear(),
    "Date.month": (date: Date) => date.getUTCMonth() + 1,
    "Date.day": (date: Date) => date.getUTCDate(),
    "Date.hour": (date: Date) => date.getUTCHours(),
    "Date.minute": (date: Date) => date.getUTCMinutes(),
    "Date.second": (date: Date) => date.getUTCSeconds(),
    "Date.dayOfWeek": (date: Date) => date.getUTCDay() || 7,
    "Date.dayOfYear": (date: Date) =>
      dayNumber(date.getTime() - new Date(date).setUTCMonth(0, 1)) + 1,
    "Date.isBefore": (date: Date, other: Date) => date < other,
    "Date.isAfter": (date: Date, other: Date) => date > other,
    "Date.addSeconds": adding(1000),
    "Date.addMinutes": adding(60_000),
    "Date.addHours": adding(3_600_000),
    "Date.addDays": adding(DAY),
    "Date.addYears": (date: Date, years: number) => addMonths(date, 12 * years),
    "Date.addMonths": addMonths,
    "new TimePeriod": newPeriod,
    "TimePeriod.isActive": ({ period }: PeriodValue) => isInPeriod(period, runtime.clock),
    "TimePeriod.contains": ({ period }: PeriodValue, date: Date) =>
      periodContains(period, date.getTime()),
  };
}
