import { startOfDay } from "../../values/dates";
import { EXACT_DIGITS } from "../../values/numbers";

// Readers of the commonest values straight from bytes. They give NaN for anything unusual, which
// then goes the slow way, and otherwise exactly what the slow way would give.

const ZERO = 48;
const MINUS = 45;
const PLUS = 43;
const COLON = 58;
const LOWER_E = 101;
const UPPER_E = 69;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPLITTER = 134_217_729;

const MARKED = 1;
/** Marked, and the mark could be a thousands separator, as in 1,234. */
const AMBIGUOUS = 3;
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
  // Digits are gathered nine at a time, since 32-bit arithmetic is much the fastest.
  const zero = 48;
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  let at = first;
  let run = 0;
  for (let digit; at < end && (digit = bytes[at] - zero) >>> 0 <= 9; at++)
    run = (Math.imul(run, 10) + digit) | 0;
  const whole = at - first;
  if (whole > 1 && (bytes[first] === zero || whole > EXACT_DIGITS)) return NOT_PLAIN;
  let digits = whole > 9 ? readDigits(bytes, first, whole) : run;
  let shape = 0;
  let places = 0;
  let extra = 0;
  let extraCount = 0;
  if (at < end && bytes[at] === mark) {
    const fraction = ++at;
    const stop = Math.min(end, at + Math.min(9, EXACT_DIGITS - whole));
    run = 0;
    for (let digit; at < stop && (digit = bytes[at] - zero) >>> 0 <= 9; at++)
      run = (Math.imul(run, 10) + digit) | 0;
    digits = digits * POWERS_OF_TEN[at - fraction] + run;
    const rest = at;
    run = 0;
    for (let digit; at < end && (digit = bytes[at] - zero) >>> 0 <= 9; at++)
      run = (Math.imul(run, 10) + digit) | 0;
    extraCount = at - rest;
    if (extraCount > EXACT_DIGITS) return NOT_PLAIN;
    extra = extraCount > 9 ? readDigits(bytes, rest, extraCount) : run;
    places = at - fraction;
    shape = places === 3 && whole >= 1 && whole <= 3 && bytes[first] !== zero ? AMBIGUOUS : MARKED;
  }
  if (whole + places === 0) return NOT_PLAIN;
  if (at < end) {
    if (shape === 0 && bytes[at] === UPPER_E && bytes[at + 1] >= ZERO) return NOT_PLAIN; // may be a code
    const exponent = readExponent(bytes, at, end);
    if (Number.isNaN(exponent)) return NOT_PLAIN;
    places -= exponent | 0;
  }
  if (places > 22 || places < -22) return NOT_PLAIN;
  const joined = extraCount > 0 ? digits * POWERS_OF_TEN[extraCount] + extra : digits;
  if (joined < 9e15) {
    const value = places < 0 ? joined * POWERS_OF_TEN[-places] : joined / POWERS_OF_TEN[places];
    values[row] = isNegative ? -value : value;
    return shape;
  }
  const value =
    places < 0 ? NaN : divideLong(digits, POWERS_OF_TEN[extraCount], extra, POWERS_OF_TEN[places]);
  values[row] = isNegative ? -value : value;
  return Number.isNaN(value) ? NOT_PLAIN : shape;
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
  const doubt = quotient * 1e-28 + Math.abs(correction) * 1e-15;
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
