// The commonest numbers and dates. All others go to plainValues.ts, whose results these have too.
import { boundsOf, byteAt, BYTES, INTEGERS, INVERSES, MASKS, POWERS, QUOTE } from "./layout";
import { SHUFFLES, VALUES, VECTORS } from "./layout";

export const NOT_PLAIN = -1;
export const UNUSUAL = -2;
const MINUS: u32 = 45;
const SPLITTER: f64 = 134217729;

export function prepare(): void {
  for (let count = 0, power = 1.0; count <= 22; count++, power *= 10) {
    store<f64>(8 * count, power, POWERS);
    store<f64>(8 * count, 1 / power, INVERSES);
    if (count <= 18) store<u64>(8 * count, <u64>power, INTEGERS);
  }
  memory.fill(MASKS, 255, 16);
  // Node 20 builds a constant vector anew at each use, so these are loaded.
  v128.store(VECTORS, i8x16.splat(48));
  v128.store(VECTORS + 16, i8x16.splat(118));
  v128.store(VECTORS + 32, i16x8.splat(2561));
  v128.store(VECTORS + 48, i32x4.splat(0x10000 + 100));
  v128.store(VECTORS + 64, i32x4.splat(0x10000 + 10000));
  // By length and whole digits: the shuffle that drops the mark and moves the digits to the end.
  memory.fill(SHUFFLES, 255, 4096);
  for (let shape = 0; shape < 256; shape++)
    for (let from = (shape >> 4) - 1, to = 15; from >= 0; from--)
      if (from !== (shape & 15)) store<u8>(16 * shape + to--, from, SHUFFLES);
}

/** How many values were converted, marked and ambiguous, in 21 bits each. */
let counts: u64 = 0;

function countOf(shape: i32): u64 {
  return 1 | ((<u64>(shape & 1)) << 21) | ((<u64>(shape >> 1)) << 42);
}

export function countShape(shape: i32): void {
  counts += countOf(shape);
}

export function takeCounts(): u64 {
  const taken = counts;
  counts = 0;
  return taken;
}

/** Sixteen bytes, each with its value if it is a digit. */
function vectorAt(at: u32): v128 {
  return v128.xor(v128.load(at, BYTES), v128.load(0, VECTORS));
}

/** A bit for each that is no digit. */
function othersAmong(digits: v128): u32 {
  return i8x16.bitmask(i8x16.add_sat_u(digits, v128.load(16, VECTORS)));
}

/** The number that sixteen digits spell. */
function numberIn(digits: v128): u64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(32, VECTORS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(48, VECTORS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(64, VECTORS));
  const halves = <u64>i64x2.extract_lane(eights, 0);
  return (halves & 0xffffffff) * 100000000 + (halves >> 32);
}

/** The same for the first `length`, without the mark that follows the `whole` ones. */
function numberBefore(digits: v128, length: u32, whole: u32): u64 {
  return numberIn(i8x16.swizzle(digits, v128.load(256 * length + 16 * whole, SHUFFLES)));
}

/** Reads and counts empty fields and usual numbers. Returns the first other row. */
export function readRun(
  row: u32,
  rowCount: u32,
  field: u32,
  mark: u32,
  longest: u32,
  mostPlaces: u32,
): u32 {
  let tally = counts;
  for (; row < rowCount; row++) {
    const bounds = boundsOf(row, field);
    let start = <u32>bounds;
    let end = <u32>(bounds >> 32);
    if (start === end) {
      store<f64>(8 * row, NaN, VALUES);
      continue;
    }
    if (byteAt(start) === QUOTE) {
      if (byteAt(--end) !== QUOTE) break;
      start++;
    }
    if (end - start > longest) break;
    const shape = inline.always(readNumber(start, end, mark, mostPlaces, row));
    if (shape < 0) break;
    tally += countOf(shape);
  }
  counts = tally;
  return row;
}

/** As `readPlainNumber`, or UNUSUAL. The byte at `end` is no digit. */
export function readNumber(start: u32, end: u32, mark: u32, mostPlaces: u32, row: u32): i32 {
  const sign = <u32>(byteAt(start) === MINUS);
  const length = end - start - sign;
  const digits = vectorAt(start + sign);
  const others = othersAmong(digits);
  const whole = <u32>ctz(others);
  const isZeroFirst = <u32>(byteAt(start + sign) === 48);
  if (whole - 1 >= 15 - 14 * isZeroFirst) return UNUSUAL;
  let value: f64;
  let shape = 0;
  if (whole === length) value = <f64>(<i64>numberBefore(digits, length, whole));
  else {
    const places = length - whole - 1;
    if (places - 1 >= mostPlaces || byteAt(end - places - 1) !== mark) return UNUSUAL;
    const nextOther = <u32>ctz(others & (others - 1));
    if (length <= 15) {
      if (nextOther !== length) return UNUSUAL;
      value = <f64>(<i64>numberBefore(digits, length, whole)) / powerOf(places);
    } else {
      // Up to 16 last places are read apart, and all the digits must stay below 10^18.
      const last = places - ((places - 16) & (0 - <u32>(places > 16)));
      const tail = v128.andnot(vectorAt(end - 16), v128.load(last, MASKS));
      if (length - last > min<u32>(nextOther, 15) || othersAmong(tail)) return UNUSUAL;
      const head = numberBefore(digits, length - last, whole);
      if (head >= load<u64>(8 * (18 - last), INTEGERS)) return UNUSUAL;
      const number = head * load<u64>(8 * last, INTEGERS) + numberIn(tail);
      if (isNaN((value = inline.always(divideLong(number, places))))) return UNUSUAL;
    }
    shape = 1 + 2 * ((<i32>(places === 3)) & (<i32>(whole <= 3)) & (isZeroFirst ^ 1));
  }
  store<u64>(8 * row, reinterpret<u64>(value) | ((<u64>sign) << 63), VALUES);
  return shape;
}

/** Eight bytes, each with its value if it is a digit. */
function digitsAt(at: u32): u64 {
  return load<u64>(at, BYTES) ^ 0x3030303030303030;
}

/** The top bit of each byte that is no digit. Bytes after the first such may be wrong. */
function othersIn(digits: u64): u64 {
  return ((digits + 0x7676767676767676) | digits) & 0x8080808080808080;
}

function powerOf(count: u32): f64 {
  return load<f64>(8 * count, POWERS);
}

/** Over a power of ten, correctly rounded, or NaN if that is close to call. */
function divideLong(number: u64, places: u32): f64 {
  const divisor = powerOf(places);
  const high = <f64>(<i64>(number & ~127));
  const inverse = load<f64>(8 * places, INVERSES);
  const quotient = <f64>(<i64>number) * inverse;
  const back = quotient * divisor;
  // Dekker's two-product gives what `back` lacks.
  const aHigh = quotient * SPLITTER - (quotient * SPLITTER - quotient);
  const bHigh = divisor * SPLITTER - (divisor * SPLITTER - divisor);
  const aLow = quotient - aHigh;
  const bLow = divisor - bHigh;
  const lack = aHigh * bHigh - back + aHigh * bLow + aLow * bHigh + aLow * bLow;
  const correction = (high - back + <f64>((<i32>number) & 127) - lack) * inverse;
  const doubt = quotient * 1e-22;
  const value = quotient + (correction + doubt);
  return value === quotient + (correction - doubt) ? value : NaN;
}

/** Each byte becomes ten times itself plus the next. */
function pairsOf(digits: u64): u64 {
  return digits * 10 + (digits >> 8);
}

/** As `readPlainDate`, for a day with or without a time in seconds, or UNUSUAL. */
export function readDate(start: u32, end: u32, row: u32): i32 {
  const length = end - start;
  const hasTime = length === 19 || (length === 20 && byteAt(end - 1) === 90);
  if (length !== 10 && !hasTime) return UNUSUAL;
  // Where `0000-00-` and `00:00:00` have their signs, the bytes must be 0.
  const front = load<u64>(start, BYTES) ^ 0x2d30302d30303030;
  const days = digitsAt(start + 8) & 0xffff;
  const time = hasTime ? load<u64>(start + 11, BYTES) ^ 0x30303a30303a3030 : 0;
  const signs = (front & 0xff0000ff00000000) | (time & 0x0000ff0000ff0000);
  if (signs | othersIn(front) | othersIn(days) | othersIn(time)) return UNUSUAL;
  if (hasTime && byteAt(start + 10) !== 84 && byteAt(start + 10) !== 32) return UNUSUAL;
  const year = 100 * ((<u32>pairsOf(front)) & 255) + (((<u32>pairsOf(front)) >> 16) & 255);
  const month = (<u32>(pairsOf(front) >> 40)) & 255;
  const day = (<u32>pairsOf(days)) & 255;
  const hour = (<u32>pairsOf(time)) & 255;
  const minute = (<u32>pairsOf(time)) >> 24;
  const second = (<u32>(pairsOf(time) >> 48)) & 255;
  const lastDay: u32 = 28 + ((0x3bbeecc >> (2 * month)) & 3); // leap days are unusual
  if (year === 0 || month - 1 > 11 || day - 1 >= lastDay) return UNUSUAL;
  if (hour > 23 || minute > 59 || second > 59) return UNUSUAL;
  const isEarly = <u32>(month <= 2);
  const years = year - isEarly;
  const daysBefore = (153 * (month + 12 * isEarly - 3) + 2) / 5;
  const count = <i32>(365 * years + years / 4 - years / 100 + years / 400 + daysBefore + day);
  const seconds = <i64>(count - 719469) * 86400 + <i64>((hour * 60 + minute) * 60 + second);
  store<f64>(8 * row, <f64>(seconds * 1000), VALUES);
  return 0;
}
