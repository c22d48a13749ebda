import { DAY } from "../../../data";
import { OPERATIONS } from "../../../formula";
import { periodContains } from "../../language/builtins/timePeriod";
import { isInPeriod } from "../clock";
import { fail } from "../errors";
import { dateAt } from "../operations/arithmetic";
import type { Runtime } from "../runtime";
import { describeValue } from "../text";
import type { PeriodValue } from "../values";
import type { Implementation, Library } from "./library";
import { newPeriod } from "./resources";

function newDate(first: string | number, ...parts: number[]): Date {
  if (typeof first === "string") {
    const time = OPERATIONS.parseDate.row(first);
    if (!Number.isNaN(time)) return new Date(time);
    fail(`${describeValue(first)} is not a date.`, undefined, "Write it like 2024-03-01T09:30.");
  }
  const time = OPERATIONS.date.row(first, ...(parts as [number, number]));
  if (Number.isNaN(time)) fail(`There is no date ${[first, ...parts].join(", ")}.`);
  return dateAt(time);
}

// The bodies are those of formulas, which hold a date as its milliseconds.
type Body = { row: (date: number, other: number) => number };
const part =
  ({ row }: Body): Implementation =>
  (date: Date) =>
    row(date.getTime(), 0);
const between =
  ({ row }: Body): Implementation =>
  (from: Date, to: Date) =>
    row(from.getTime(), to.getTime());
const moved =
  ({ row }: Body): Implementation =>
  (date: Date, count: number) =>
    dateAt(row(date.getTime(), count));

export function dateFunctions(runtime: Runtime): Library<"dates"> {
  return {
    now: () => new Date(runtime.clock.wall),
    today: () => new Date(Math.floor(runtime.clock.wall / DAY) * DAY),
    date: newDate,
    "new Date": newDate,
    daysBetween: between(OPERATIONS.daysBetween),
    yearsBetween: between(OPERATIONS.yearsBetween),
    "Date.year": part(OPERATIONS.year),
    "Date.month": part(OPERATIONS.month),
    "Date.day": part(OPERATIONS.day),
    "Date.hour": part(OPERATIONS.hour),
    "Date.minute": part(OPERATIONS.minute),
    "Date.second": part(OPERATIONS.second),
    "Date.dayOfWeek": part(OPERATIONS.weekday),
    "Date.dayOfYear": part(OPERATIONS.dayOfYear),
    "Date.isBefore": (date: Date, other: Date) => date < other,
    "Date.isAfter": (date: Date, other: Date) => date > other,
    "Date.addSeconds": moved(OPERATIONS.addSeconds),
    "Date.addMinutes": moved(OPERATIONS.addMinutes),
    "Date.addHours": moved(OPERATIONS.addHours),
    "Date.addDays": moved(OPERATIONS.addDays),
    "Date.addMonths": moved(OPERATIONS.addMonths),
    "Date.addYears": moved(OPERATIONS.addYears),
    "new TimePeriod": newPeriod,
    "TimePeriod.isActive": ({ period }: PeriodValue) => isInPeriod(period, runtime.clock),
    "TimePeriod.contains": ({ period }: PeriodValue, date: Date) =>
      periodContains(period, date.getTime()),
  };
}
