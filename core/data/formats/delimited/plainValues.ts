import { startOfDay } from "../../values/dates";

// Readers of the commonest values straight from bytes. They give NaN for anything unusual, which
// then goes the slow way, and otherwise exactly what the slow way would give.

const ZERO = 48;
const MINUS = 45;
const PLUS = 43;
const COLON = 58;
const LOWER_E = 101;
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPLITTER = 134_217_729;

export const MARKED = 1;
/** Marked, and the mark could be a thousands separator, as in 1,234. */
export const AMBIGUOUS = 3;
export const NOT_PLAIN = -1;

/** Stores a plain number in `values[row]`, and returns 0, MARKED, AMBIGUOUS or NOT_PLAIN. */
export function readPlainNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: number,
  values: Float64Array,
  row: number,
): number {
  let at = start;
  const isNegative = bytes[at] === MINUS;
  if (isNegative) at++;
  const first = at;
  let digits = 0;
  let digit = 0;
  for (; at < end && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++)
    digits = digits * 10 + digit;
  const whole = at - first;
  if (whole > EXACT_DIGITS || (whole > 1 && bytes[first] === ZERO)) return NOT_PLAIN;
  let shape = 0;
  let places = 0;
  // Digits past those that a double holds exactly are kept apart.
  let extra = 0;
  let extraCount = 0;
  if (at < end && bytes[at] === mark) {
    for (at++; at < end && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++, places++) {
      if (digits < 1e14) digits = digits * 10 + digit;
      else {
        extra = extra * 10 + digit;
        extraCount++;
      }
    }
    shape = places === 3 && whole >= 1 && whole <= 3 && bytes[first] !== ZERO ? AMBIGUOUS : MARKED;
  }
  if (whole + places === 0 || extraCount > EXACT_DIGITS) return NOT_PLAIN;
  if (at < end) places -= readExponent(bytes, at, end);
  if (!(places <= 22 && places >= (extraCount > 0 ? 0 : -22))) return NOT_PLAIN;
  let value = places < 0 ? digits * POWERS_OF_TEN[-places] : digits / POWERS_OF_TEN[places];
  if (extraCount > 0) {
    value = divideLong(digits, POWERS_OF_TEN[extraCount], extra, POWERS_OF_TEN[places]);
    if (Number.isNaN(value)) return NOT_PLAIN;
  }
  values[row] = isNegative ? -value : value;
  return shape;
}

function readExponent(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | 32) !== LOWER_E) return NaN;
  const sign = bytes[start + 1];
  const first = start + (sign === MINUS || sign === PLUS ? 2 : 1);
  if (first >= end || end - first > 4) return NaN;
  return (sign === MINUS ? -1 : 1) * readDigits(bytes, first, end - first);
}

/** (high × shift + low) / divisor, correctly rounded, or NaN if that is too close to call. */
function divideLong(high: number, shift: number, low: number, divisor: number): number {
  const product = high * shift;
  const quotient = product / divisor;
  const back = quotient * divisor;
  const remainder =
    product -
    back -
    roundingOfProduct(quotient, divisor, back) +
    roundingOfProduct(high, shift, product) +
    low;
  const correction = remainder / divisor;
  const doubt = quotient * 1e-28;
  const value = quotient + (correction + doubt);
  return value === quotient + (correction - doubt) ? value : NaN;
}

/** Dekker's two-product: exactly what `product` lacks of `a × b`. */
function roundingOfProduct(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Stores `2015-02-04`, with any `T17:51:00.250Z`, in `values[row]`; returns 0 or NOT_PLAIN. */
export function readPlainDate(
  bytes: Uint8Array,
  at: number,
  end: number,
  values: Float64Array,
  row: number,
): number {
  const length = end - at - (end - at > 10 && bytes[end - 1] === 90 ? 1 : 0);
  const isDay = length === 10 && end - at === 10;
  if (!isDay && length !== 16 && length !== 19 && length !== 23) return NOT_PLAIN;
  if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS) return NOT_PLAIN;
  let date = startOfDay(
    readDigits(bytes, at, 4),
    readDigits(bytes, at + 5, 2),
    readDigits(bytes, at + 8, 2),
  );
  if (!isDay) {
    const hour =
      bytes[at + 10] === 84 || bytes[at + 10] === 32 ? readDigits(bytes, at + 11, 2) : NaN;
    const minute = bytes[at + 13] === COLON ? readDigits(bytes, at + 14, 2) : NaN;
    const second = length < 19 ? 0 : bytes[at + 16] === COLON ? readDigits(bytes, at + 17, 2) : NaN;
    const rest = length < 23 ? 0 : bytes[at + 19] === 46 ? readDigits(bytes, at + 20, 3) : NaN;
    if (hour > 23 || minute > 59 || second > 59) return NOT_PLAIN;
    date += ((hour * 60 + minute) * 60 + second) * 1000 + rest;
  }
  values[row] = date;
  return Number.isNaN(date) ? NOT_PLAIN : 0;
}

function readDigits(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}
