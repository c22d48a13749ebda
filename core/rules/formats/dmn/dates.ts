/** FEEL's dates, and its durations as far as expressions go. */
import {
  arithmetic,
  call,
  type Code,
  DATE,
  describeType,
  exact,
  fallible,
  type FeelType,
  inexact,
  infix,
  isDuration,
  method,
  MONTHS,
  NUMBER,
  numberCode,
  SECONDS,
  whole,
} from "./code";
import type { Site } from "./draft";

const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const DATE_PARTS = new Set(["year", "month", "day", "hour", "minute", "second", "weekday"]);
/** The size of each unit, and how many of it make the next. */
const UNITS = new Map<string, [size: number, most?: number]>([
  ["months years", [12]],
  ["months months", [1, 12]],
  ["seconds days", [86_400]],
  ["seconds hours", [3600, 24]],
  ["seconds minutes", [60, 60]],
  ["seconds seconds", [1, 60]],
]);

const as = (code: Code, type: FeelType): Code => ({ ...code, type });
const count = (value: number): Code => numberCode(String(value));

export function durationOf({ literal = "", text }: Code, site: Site): Code {
  const [, sign, ...parts] = DURATION.exec(literal) ?? [];
  const [years, months, days, hours, minutes, seconds] = parts.map((part) => Number(part ?? 0));
  const isCalendar = /^[^T]*[YM]/.test(literal);
  if (parts.length === 0 || (isCalendar && /[DT]/.test(literal)))
    site.refuse(`duration(${text}) cannot be translated.`, 'Write it out, as in "P30D" or "P1Y".');
  const size = isCalendar
    ? 12 * years + months
    : ((24 * days + hours) * 60 + minutes) * 60 + seconds;
  return { ...as(numberCode(sign + size), isCalendar ? MONTHS : SECONDS), literal: undefined };
}

export function dateOf(value: Code, keepsTime: boolean): Code {
  const { literal = "" } = value;
  if (/^\d{4}-\d\d-\d\d$/.test(literal) || (keepsTime && /^[-\dT:]{16,19}$/.test(literal)))
    return { text: `date("${literal}")`, type: DATE, known: true, literal };
  const moment =
    value.type.kind === "date"
      ? value
      : fallible(
          call("date", DATE, value.type.kind === "any" ? call("toString", DATE, value) : value),
        );
  if (keepsTime) return moment;
  return call(
    "date",
    DATE,
    ...["year", "month", "day"].map((part) => method(moment, part, NUMBER)),
  );
}

/** `date.year` or `duration.days`. */
export function partOfTime(object: Code, name: string): Code | undefined {
  const { kind } = object.type;
  if (kind === "date" && DATE_PARTS.has(name)) return inexact(method(object, name, NUMBER));
  const [size, most] = UNITS.get(`${kind} ${name}`) ?? [];
  if (!size) return undefined;
  const units = whole(arithmetic(as(object, NUMBER), "/", count(size)));
  return most ? inexact(infix(units, "%", count(most), NUMBER)) : units;
}

/** Undefined if neither side is a date or a duration. */
export function dateArithmetic(
  left: Code,
  operator: string,
  right: Code,
  site: Site,
): Code | undefined {
  const [a, b] = [left.type, right.type];
  if (![a, b].some((type) => type.kind === "date" || isDuration(type))) return undefined;
  const isSum = operator === "+" || operator === "-";
  const plain = (): Code => arithmetic(as(left, NUMBER), operator, as(right, NUMBER));
  if (a.kind === "date" && b.kind === "date" && operator === "-")
    return inexact(infix(left, "-", right, SECONDS));
  if (a.kind === "date" && b.kind === "seconds" && isSum) return infix(left, operator, right, DATE);
  if (a.kind === "date" && b.kind === "months" && isSum) {
    const months = as(right, NUMBER);
    const signed = operator === "+" ? months : arithmetic(count(0), "-", exact(months));
    return method(left, "addMonths", DATE, whole(signed));
  }
  if (isDuration(a) && b.kind === "date" && operator === "+")
    return dateArithmetic(right, operator, left, site);
  if (isDuration(a) && a.kind === b.kind && (isSum || operator === "/"))
    return isSum ? as(plain(), a) : plain();
  if (isDuration(a) && b.kind === "number" && /^[*/]$/.test(operator)) return as(plain(), a);
  if (a.kind === "number" && isDuration(b) && operator === "*") return as(plain(), b);
  return site.refuse(`"${operator}" does not take ${describeType(a)} and ${describeType(b)}.`);
}
