import { ReckonError } from "../base/errors";

const UNITS: [name: RegExp, seconds: number][] = [
  [/^ms$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/i, 3600],
  [/^(d|days?)$/i, 86_400],
  [/^(w|weeks?)$/i, 604_800],
];
const NUMBER = String.raw`([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)`;
const DURATION = new RegExp(String.raw`^${NUMBER}\s*([a-zA-Z]+)?$`);
const RATE = new RegExp(String.raw`^${NUMBER}\s*(?:/\s*([a-zA-Z]+))?$`);

/** A window's size. On dates it is in seconds, and may be given with a unit: `15m`. */
export function parseDuration(given: number | string, onDates: boolean): number {
  const [amount, seconds] = split(given, DURATION, onDates, "15m");
  return amount * seconds;
}

/** A slope. On dates it is per second, and may be given with a unit: `5/m`. */
export function parseRate(given: number | string, onDates: boolean): number {
  const [amount, seconds] = split(given, RATE, onDates, "5/m");
  return amount / seconds;
}

function split(
  given: number | string,
  pattern: RegExp,
  onDates: boolean,
  example: string,
): [amount: number, seconds: number] {
  const [, amount, unit] = pattern.exec(String(given).trim()) ?? [];
  const seconds = unit ? UNITS.find(([name]) => name.test(unit))?.[1] : 1;
  if (!Number.isFinite(Number(amount)) || seconds === undefined) {
    throw new ReckonError(`"${given}" is not a number, with or without a unit of time.`, {
      hint: `The units are ms, s, m, h, d and w, as in ${example}.`,
    });
  }
  if (unit && !onDates) {
    throw new ReckonError(`"${given}" has a unit of time, but the times are not dates.`, {
      hint: "Give a plain number, or take the times from a column of dates.",
    });
  }
  return [Number(amount), seconds];
}
