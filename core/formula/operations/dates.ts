// A date is a wall-clock time, held as the milliseconds that it would have in UTC.
import { DAY, parseDate, startOfDay } from "../../data/values/dates";
import type { OnnxWriter } from "../onnxWriter";
import { operation, type Operation, PARTIAL } from "./operation";

const HOUR = 3_600_000;
const MINUTE = 60_000;
const SECOND = 1000;
const PART = "date: number";

type OfDate = Operation & { row: (date: number, count: number) => number };

/** Which of `count` units of a cycle a date is in, where 1970 began with unit `first`. */
function cyclic(unit: number, count: number, first = 0, from = 0): OfDate {
  return operation(
    PART,
    (date: number) => {
      const units = Math.floor(date / unit) + first;
      return units - count * Math.floor(units / count) + from;
    },
    (onnx, date) => {
      const units = onnx.op("Add", onnx.quotient(date, unit), first);
      return onnx.op("Add", onnx.floorMod(units, count), from);
    },
  );
}

function adding(unit: number): OfDate {
  return operation(
    "date number: date",
    (date: number, count: number) => date + Math.round(count * unit),
    (onnx, date, count) =>
      onnx.op("Add", date, onnx.floor(onnx.op("Add", onnx.op("Mul", count, unit), 0.5))),
  );
}

const dayNumber = (date: number): number => Math.floor(date / DAY);

const scratch = new Date(0);
const calendar = (date: number): Date => (scratch.setTime(date), scratch);

export const DATES = {
  year: operation(
    PART,
    (date: number) => calendar(date).getUTCFullYear(),
    (onnx, date) => calendarInOnnx(onnx, date).year(),
  ),
  month: operation(
    PART,
    (date: number) => calendar(date).getUTCMonth() + 1,
    (onnx, date) => calendarInOnnx(onnx, date).month(),
  ),
  day: operation(
    PART,
    (date: number) => calendar(date).getUTCDate(),
    (onnx, date) => calendarInOnnx(onnx, date).day(),
  ),
  dayOfYear: operation(
    PART,
    (date: number) => dayNumber(date - calendar(date).setUTCMonth(0, 1)) + 1,
    (onnx, date) => calendarInOnnx(onnx, date).dayOfYear(),
  ),
  hour: cyclic(HOUR, 24),
  minute: cyclic(MINUTE, 60),
  second: cyclic(SECOND, 60),
  weekday: cyclic(DAY, 7, 3, 1),
  addSeconds: adding(SECOND),
  addMinutes: adding(MINUTE),
  addHours: adding(HOUR),
  addDays: adding(DAY),
  addMonths: operation("date number: date", addMonths),
  addYears: operation("date number: date", (date: number, years: number) =>
    addMonths(date, 12 * years),
  ),
  secondsAfter: operation(
    "date date: number",
    (date: number, other: number) => (date - other) / SECOND,
    (onnx, date, other) => onnx.op("Div", onnx.op("Sub", date, other), SECOND),
  ),
  daysBetween: operation(
    "date date: number",
    (from: number, to: number) => dayNumber(to) - dayNumber(from),
    (onnx, from, to) => onnx.op("Sub", onnx.quotient(to, DAY), onnx.quotient(from, DAY)),
  ),
  yearsBetween: operation(
    "date date: number",
    (from: number, to: number) => Math.trunc((ordinal(to) - ordinal(from)) / ORDINAL_YEAR),
    (onnx, from, to) => {
      const apart = onnx.op("Sub", ordinalInOnnx(onnx, to), ordinalInOnnx(onnx, from));
      return onnx.trunc(onnx.op("Div", apart, ORDINAL_YEAR));
    },
  ),
  parseDate: operation("text: date", (text: string) => parseDate(text), undefined, PARTIAL),
  date: operation("number number number number? number? number?: date", dateOf, undefined, PARTIAL),
  atTime: operation("day time: date", (day: number, time: number) => day + time, "Add", PARTIAL),
};

function dateOf(
  year: number,
  month: number,
  day: number,
  hour = 0,
  minute = 0,
  second = 0,
): number {
  const isTime = Math.min(hour, minute, second) >= 0 && hour < 24 && minute < 60 && second < 60;
  const time = hour * HOUR + minute * MINUTE + second * SECOND;
  return isTime ? startOfDay(year, month, day) + time : NaN;
}

/** A month after 31 January is the last day of February. */
function addMonths(date: number, months: number): number {
  const moved = calendar(date);
  const day = moved.getUTCDate();
  moved.setUTCMonth(moved.getUTCMonth() + months);
  return moved.getUTCDate() === day ? moved.getTime() : moved.setUTCDate(0);
}

const ORDINAL_YEAR = 10_000;

/** 20240301 for the first of March 2024. */
function ordinal(date: number): number {
  const day = calendar(date);
  return day.getUTCFullYear() * ORDINAL_YEAR + (day.getUTCMonth() + 1) * 100 + day.getUTCDate();
}

function ordinalInOnnx(onnx: OnnxWriter, date: string): string {
  const { year, month, day } = calendarInOnnx(onnx, date);
  const start = onnx.op("Add", onnx.op("Mul", year(), ORDINAL_YEAR), onnx.op("Mul", month(), 100));
  return onnx.op("Add", start, day());
}

/** From the first of March of the year 0 to 1970. */
const DAYS_TO_1970 = 719_468;

/** Counts in years that begin in March, which have their leap day last. */
function calendarInOnnx(
  onnx: OnnxWriter,
  date: string,
): Record<"year" | "month" | "day" | "dayOfYear", () => string> {
  const plus = (x: string, y: string | number): string => onnx.op("Add", x, y);
  const minus = (x: string, y: string | number): string => onnx.op("Sub", x, y);
  const scaled = (x: string, times: number, add: number, over: number): string =>
    onnx.quotient(plus(onnx.op("Mul", x, times), add), over);
  const daysBefore = (years: string): string =>
    plus(minus(scaled(years, 1461, 0, 4), onnx.quotient(years, 100)), onnx.quotient(years, 400));

  const days = plus(onnx.quotient(date, DAY), DAYS_TO_1970);
  const centuries = scaled(days, 4, 3, 146_097);
  // With the leap days that centuries skip put back, every four years have 1,461 days.
  const years = scaled(minus(plus(days, centuries), onnx.quotient(centuries, 4)), 4, 3, 1461);
  const sinceMarch = minus(days, daysBefore(years));
  const months = scaled(sinceMarch, 5, 2, 153);
  const year = (): string => plus(years, onnx.test("GreaterOrEqual", months, 10));
  return {
    year,
    month: () => plus(onnx.floorMod(plus(months, 2), 12), 1),
    day: () => plus(minus(sinceMarch, scaled(months, 153, 2, 5)), 1),
    // January begins 306 days after March.
    dayOfYear: () => minus(minus(days, daysBefore(minus(year(), 1))), 305),
  };
}
