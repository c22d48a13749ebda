import { startOfDay } from "./dates";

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
