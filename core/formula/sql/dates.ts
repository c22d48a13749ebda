// A date is its milliseconds in a double, so the calendar is plain arithmetic and has no time zone.
import { DAY } from "../../data/values/dates";
import { compute, extreme, floor, trunc } from "./numbers";
import { concat, fits, wholeText } from "./texts";
import type { Operand, SqlTerm, SqlWriter } from "./writer";

export const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const LATEST = 8.64e15;
/** From the first of March of the year 0 to 1970. */
const DAYS_TO_1970 = 719_468;

const whole = (sql: SqlWriter, pattern: string, ...operands: Operand[]): SqlTerm => ({
  ...sql.number(pattern, ...operands),
  places: 0,
  size: LATEST,
});

const floored = (sql: SqlWriter, pattern: string, ...operands: Operand[]): SqlTerm =>
  floor(sql, { ...sql.number(pattern, ...operands), size: LATEST });

export const dayNumber = (sql: SqlWriter, date: SqlTerm): SqlTerm =>
  floored(sql, `$0 / ${DAY}`, date);

export function asDate(sql: SqlWriter, x: SqlTerm): SqlTerm {
  const kept =
    x.size! <= LATEST && x.value !== undefined
      ? x
      : sql.number("CASE WHEN abs($0) <= $1 THEN $0 END", x, LATEST);
  return { ...kept, type: "date", size: LATEST, places: 0 };
}

/** Which of `count` units of a cycle a date is in, where 1970 began with unit `first`. */
export function cyclic(
  sql: SqlWriter,
  date: SqlTerm,
  unit: number,
  count: number,
  first = 0,
): SqlTerm {
  const units = whole(sql, `$0 + ${first}`, floored(sql, `$0 / ${unit}`, date));
  return {
    ...whole(sql, `$0 - ${count} * $1`, units, floored(sql, `$0 / ${count}`, units)),
    size: count,
  };
}

const daysBefore = (sql: SqlWriter, years: SqlTerm): SqlTerm =>
  whole(
    sql,
    "365 * $0 + $1 - $2 + $3",
    years,
    ...[4, 100, 400].map((span) => floored(sql, `$0 / ${span}`, years)),
  );

/** Counts in years that begin in March, which have their leap day last. */
export function calendar(sql: SqlWriter, date: SqlTerm): Record<"year" | "month" | "day", SqlTerm> {
  const days = whole(sql, `$0 + ${DAYS_TO_1970}`, dayNumber(sql, date));
  const centuries = floored(sql, "(4 * $0 + 3) / 146097", days);
  // With the leap days that centuries skip put back, every four years have 1,461 days.
  const years = floored(
    sql,
    "(4 * ($0 + $1 - $2) + 3) / 1461",
    days,
    centuries,
    floored(sql, "$0 / 4", centuries),
  );
  const sinceMarch = whole(sql, "$0 - $1", days, daysBefore(sql, years));
  const months = floored(sql, "(5 * $0 + 2) / 153", sinceMarch);
  return {
    year: {
      ...whole(sql, "CASE WHEN $1 >= 10 THEN $0 + 1 ELSE $0 END", years, months),
      size: 300_000,
    },
    month: { ...whole(sql, "CASE WHEN $0 >= 10 THEN $0 - 9 ELSE $0 + 3 END", months), size: 12 },
    day: {
      ...whole(sql, "$0 - $1 + 1", sinceMarch, floored(sql, "(153 * $0 + 2) / 5", months)),
      size: 31,
    },
  };
}

/** The day number on which a month from 1 to 13 begins. */
export function monthStart(sql: SqlWriter, year: SqlTerm, month: Operand): SqlTerm {
  const years = whole(sql, "CASE WHEN $1 > 2 THEN $0 ELSE $0 - 1 END", year, month);
  const days = floored(sql, "(153 * CASE WHEN $0 > 2 THEN $0 - 3 ELSE $0 + 9 END + 2) / 5", month);
  return whole(sql, `$0 + $1 - ${DAYS_TO_1970}`, daysBefore(sql, years), days);
}

const monthLength = (sql: SqlWriter, year: SqlTerm, month: SqlTerm): SqlTerm =>
  whole(
    sql,
    "$0 - $1",
    monthStart(sql, year, whole(sql, "$0 + 1", month)),
    monthStart(sql, year, month),
  );

/** Keeps an absurd count from overflowing. */
const modest = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  x.size! <= 1e20
    ? x
    : { ...sql.number("CASE WHEN abs($0) <= 1e20 THEN $0 END", x), size: 1e20, places: x.places };

export function dateOf(sql: SqlWriter, ...parts: SqlTerm[]): SqlTerm {
  const [year, month, day, hour = 0, minute = 0, second = 0] = parts.map((part) =>
    modest(sql, part),
  );
  const isDay = sql.flag(
    "$0 >= 1 AND $0 <= 12 AND $1 >= 1 AND $1 <= $2",
    month,
    day,
    monthLength(sql, year, month),
  );
  const isTime = sql.flag(
    "$0 >= 0 AND $0 < 24 AND $1 >= 0 AND $1 < 60 AND $2 >= 0 AND $2 < 60",
    hour,
    minute,
    second,
  );
  const time = sql.number(`$0 * ${HOUR} + $1 * ${MINUTE} + $2 * ${SECOND}`, hour, minute, second);
  const date = sql.number(`($0 + $1 - 1) * ${DAY} + $2`, monthStart(sql, year, month), day, time);
  return asDate(sql, sql.where(sql.flag("$0 AND $1", isDay, isTime), date));
}

export function addTime(sql: SqlWriter, date: SqlTerm, count: SqlTerm, unit: number): SqlTerm {
  const time = compute(sql, modest(sql, count), "*", unit);
  const nearest =
    time.places === 0
      ? time
      : sql.number("$1 + CASE WHEN $0 - $1 >= 0.5 THEN 1 ELSE 0 END", time, floor(sql, time));
  return asDate(sql, sql.number("$0 + $1", date, nearest));
}

/** A month after 31 January is the last day of February. */
export function addMonths(sql: SqlWriter, date: SqlTerm, count: SqlTerm, unit: number): SqlTerm {
  const from = calendar(sql, date);
  const months = trunc(sql, sql.number(`$0 - 1 + $1 * ${unit}`, from.month, modest(sql, count)));
  const years = floored(sql, "$0 / 12", months);
  const [year, month] = [
    whole(sql, "$0 + $1", from.year, years),
    whole(sql, "$0 - 12 * $1 + 1", months, years),
  ];
  const day = extreme(sql, "least", [from.day, monthLength(sql, year, month)]);
  return asDate(
    sql,
    sql.number(
      `$0 + ($1 + $2 - 1 - $3) * ${DAY}`,
      date,
      monthStart(sql, year, month),
      day,
      dayNumber(sql, date),
    ),
  );
}

export function yearsBetween(sql: SqlWriter, from: SqlTerm, to: SqlTerm): SqlTerm {
  const [first, last] = [from, to].map((date) => {
    const { year, month, day } = calendar(sql, date);
    return whole(sql, "$0 * 10000 + $1 * 100 + $2", year, month, day);
  });
  return trunc(sql, { ...sql.number("($0 - $1) / 10000", last, first), size: 600_000 });
}

/** As `formatDate`. */
export function dateText(sql: SqlWriter, date: SqlTerm): SqlTerm {
  const { year, month, day } = calendar(sql, date);
  const isUsual = sql.flag("$0 >= 1 AND $0 <= 9999", year);
  sql.limit(sql.flag("NOT $0", isUsual), "a date outside the years 1 to 9999");
  const padded = (x: SqlTerm, digits = 2): SqlTerm =>
    sql.text("substr($0, 2)", wholeText(sql, sql.number(`$0 + ${10 ** digits}`, x)));
  const [hour, minute, second] = [
    cyclic(sql, date, HOUR, 24),
    cyclic(sql, date, MINUTE, 60),
    cyclic(sql, date, SECOND, 60),
  ];
  const rest = cyclic(sql, date, 1, SECOND);
  const fraction = sql.choose([[sql.flag("$0 = 0", rest), ""]], concat(sql, ".", padded(rest, 3)));
  const clock = concat(sql, "T", padded(hour), ":", padded(minute), ":", padded(second), fraction);
  const time = sql.choose([[sql.flag("$0 = 0", cyclic(sql, date, 1, DAY)), ""]], clock);
  return sql.where(
    isUsual,
    concat(sql, padded(year, 4), "-", padded(month), "-", padded(day), time),
  );
}

/** The number that some digits of a text spell, or 0 if the text ends before them. */
const digitsAt = (sql: SqlWriter, text: SqlTerm, from: number, count = 2): SqlTerm => ({
  ...whole(sql, `CAST(substr($0 || '000000000000', ${from}, ${count}) AS DOUBLE)`, text),
  size: 10 ** count,
});

const fitting = (sql: SqlWriter, text: SqlTerm, ...shapes: string[]): SqlTerm =>
  sql.where(
    sql.join(
      "flag",
      "OR",
      shapes.map((shape) => fits(sql, text, shape)),
    ),
    text,
  );

/** Milliseconds since midnight of `14:05`, `14:05:30` or `14:05:30.25`. */
export function readClock(sql: SqlWriter, text: SqlTerm): SqlTerm {
  const full = sql.text(
    "CASE WHEN length($0) < 5 OR substr($0, 2, 1) = ':' THEN '0' || $0 ELSE $0 END",
    text,
  );
  const clock = fitting(
    sql,
    full,
    "##:[0-5]#",
    ...["", "[.]#", "[.]##", "[.]###", "[.]####", "[.]#####", "[.]######"].map(
      (end) => `##:[0-5]#:[0-5]#${end}`,
    ),
  );
  const parts = [1, 4, 7].map((from) => digitsAt(sql, clock, from));
  const time = `$0 * ${HOUR} + $1 * ${MINUTE} + $2 * ${SECOND} + $3`;
  return whole(sql, `CASE WHEN $0 < 24 THEN ${time} END`, ...parts, digitsAt(sql, clock, 10, 3));
}

/** A date as ISO 8601 and databases write it. One with an offset becomes UTC. */
export function readDate(sql: SqlWriter, text: SqlTerm): SqlTerm {
  const date = fitting(sql, text, "####-##-##", "####-##-##[T ]#*");
  const day = dateOf(
    sql,
    digitsAt(sql, date, 1, 4),
    digitsAt(sql, date, 6),
    digitsAt(sql, date, 9),
  );
  const rest = sql.text("CASE WHEN length($0) > 10 THEN substr($0, 12) END", date);
  const ends = [
    ["*Z", 1],
    ["*[+-]##", 3],
    ["*[+-]##:##", 6],
  ] as const;
  const zoneLength = sql.choose(
    ends.map(([shape, length]) => [fits(sql, rest, shape), sql.literal("other", String(length))]),
    sql.literal("other", "0"),
  );
  const clock = readClock(sql, sql.text("substr($0, 1, length($0) - $1)", rest, zoneLength));
  const zone = sql.text("substr($0, length($0) - $1 + 1)", rest, zoneLength);
  const offset = sql.number(
    `CASE WHEN substr($0, 1, 1) = '-' THEN -1 ELSE 1 END * ($1 * ${HOUR} + $2 * ${MINUTE})`,
    ...[zone, digitsAt(sql, zone, 2), digitsAt(sql, zone, 5)],
  );
  const read = sql.number(
    "CASE WHEN $1 IS NULL THEN $0 ELSE $0 + $2 - $3 END",
    day,
    rest,
    clock,
    offset,
  );
  return { ...read, type: "date", places: 0, size: LATEST };
}
