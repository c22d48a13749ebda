import { DAY } from "../../../data";
import { OPERATIONS } from "../../../formula";
import { ClockDate, clockOfDate, hasZone, instantIn, isInPeriod, wallIn } from "../clock";
import { fail } from "../errors";
import { dateAt, movedTo } from "../operations/arithmetic";
import type { Runtime } from "../runtime";
import { describeValue } from "../text";
import type { PeriodValue } from "../values";
import type { Implementation, Library } from "./library";
import { newPeriod } from "./resources";

function newDate(first: string | number, ...parts: (number | string)[]): Date {
  if (typeof first === "string") {
    const time = OPERATIONS.parseDate.row(first);
    const [zone] = parts as (string | undefined)[];
    const isLocal = zone !== undefined && !Number.isNaN(time) && !hasZone(first);
    if (!Number.isNaN(time)) return new Date(isLocal ? instantIn(zone, time) : time);
    fail(`${describeValue(first)} is not a date.`, undefined, "Write it like 2024-03-01T09:30.");
  }
  const time = OPERATIONS.date.row(first, ...(parts as [number, number]));
  if (Number.isNaN(time)) fail(`There is no date ${[first, ...parts].join(", ")}.`);
  return dateAt(time);
}

// The bodies are those of formulas, which hold a date as its milliseconds.
type Body = { row: (date: number, other: number) => number };
const local = (date: Date, zone?: string): number =>
  zone === undefined ? date.getTime() : wallIn(zone, clockOfDate(date));
const part =
  ({ row }: Body): Implementation =>
  (date: Date, zone?: string) =>
    row(local(date, zone), 0);
const between =
  ({ row }: Body): Implementation =>
  (from: Date, to: Date, zone?: string) =>
    row(local(from, zone), local(to, zone));
const moved =
  ({ row }: Body): Implementation =>
  (date: Date, count: number, zone?: string) => {
    const wall = movedTo(date, row(local(date, zone), count));
    const { instant } = clockOfDate(date);
    if (zone === undefined || instant === undefined) return wall;
    return movedTo(date, date.getTime() + instantIn(zone, wall.getTime()) - instant);
  };

export function dateFunctions(runtime: Runtime): Library<"dates"> {
  return {
    now() {
      const { wall, instant } = runtime.clock;
      return new ClockDate(wall, instant === undefined ? undefined : wall - instant);
    },
    today: (zone?: string) => new ClockDate(Math.floor(wallIn(zone, runtime.clock) / DAY) * DAY),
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
      isInPeriod(period, clockOfDate(date)),
  };
}
