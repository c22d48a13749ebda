import { DAY } from "../../values/dates";

/** The serial numbers of 1970-01-01 when counting from 1900 and from 1904. */
const EPOCH = { 1900: 25_569, 1904: 24_107 };
/** Spreadsheets believe in 29 February 1900, so the days before it are one out. */
const AFTER_FALSE_LEAP_DAY = 61;
const END_OF_9999 = 2_958_466;

/** A spreadsheet's count of days as milliseconds, or NaN. */
export function dateOfSerial(serial: number, countsFrom1904: boolean): number {
  if (!(Math.abs(serial) < END_OF_9999)) return NaN;
  const isEarly = !countsFrom1904 && serial >= 1 && serial < AFTER_FALSE_LEAP_DAY - 1;
  return Math.round((serial + Number(isEarly) - EPOCH[countsFrom1904 ? 1904 : 1900]) * DAY);
}

/** Undefined for a date that spreadsheets do not agree on. */
export function serialOfDate(date: number): number | undefined {
  const serial = date / DAY + EPOCH[1900];
  return serial >= AFTER_FALSE_LEAP_DAY && serial < END_OF_9999 ? serial : undefined;
}

/** To the microsecond, as finer digits are only the rounding of a fraction of a day. */
export function secondsOfSerial(serial: number): number {
  return Math.round(serial * DAY * 1000) / 1e6;
}
