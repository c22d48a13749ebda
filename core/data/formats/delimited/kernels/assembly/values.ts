// The commonest numbers and dates. All others go to plainValues.ts, whose results these have too.
import { boundsOf, byteAt, BYTES, MASKS, POWERS, QUOTE, SHUFFLES, VALUES, VECTORS } from "./layout";

export const NOT_PLAIN = -1;
export const UNUSUAL = -2;
const MINUS: u32 = 45;
const SPLITTER: f64 = 134217729;

export function prepare(): void {
  for (let count = 0, power = 1.0; count <= 22; count++, power *= 10) {
    store<f64>(8 * count, power, POWERS);
    if (count <= 8) store<u32>(4 * count, <u32>power, POWERS + 192);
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
      if (from != (shape & 15)) store<u8>(16 * shape + to--, from, SHUFFLES);
}

/** How many values were converted, marked and ambiguous, in 21 bits each. */
let counts: u64 = 0;

export function countShape(shape: i32): void {
  counts += 1 | ((<u64>(shape & 1)) << 21) | ((<u64>(shape >> 1)) << 42);
}

export function takeCounts(): u64 {
  const taken = counts;
  counts = 0;
  return taken;
}

/** Reads and counts empty fields and numbers of up to 15 bytes. Returns the first other row. */
export function readShort(row: u32, rowCount: u32, field: u32, mark: u32, mostPlaces: u32): u32 {
  let tally = counts;
  for (; row < rowCount; row++) {
    const bounds = boundsOf(row, field);
    let start = <u32>bounds;
    let end = <u32>(bounds >> 32);
    if (start == end) {
      store<f64>(8 * row, NaN, VALUES);
      continue;
    }
    if (byteAt(start) == QUOTE) {
      if (byteAt(--end) != QUOTE) break;
      start++;
    }
    const sign = <u32>(byteAt(start) == MINUS);
    const length = end - start - sign;
    const digits = v128.xor(v128.load(start + sign, BYTES), v128.load(0, VECTORS));
    const others = i8x16.bitmask(i8x16.add_sat_u(digits, v128.load(16, VECTORS)));
    const whole = <u32>ctz(others);
    const isZeroFirst = byteAt(start + sign) == 48;
    if (length > 15 || whole - 1 >= select<u32>(1, 15, isZeroFirst)) break;
    const shuffled = i8x16.swizzle(digits, v128.load(256 * length + 16 * whole, SHUFFLES));
    const pairs = i16x8.shr_u(i16x8.mul(shuffled, v128.load(32, VECTORS)), 8);
    const fours = i32x4.dot_i16x8_s(pairs, v128.load(48, VECTORS));
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(64, VECTORS));
    const halves = <u64>i64x2.extract_lane(eights, 0);
    let value = <f64>(<i64>((halves & 0xffffffff) * 100000000 + (halves >> 32)));
    if (whole != length) {
      const places = length - whole - 1;
      if (places - 1 >= mostPlaces || byteAt(end - places - 1) != mark) break;
      if (<u32>ctz(others & (others - 1)) != length) break;
      value /= powerOf(places);
      tally += 1 << 21;
      if (places == 3) tally += (<u64>((<u32>(whole <= 3)) & (<u32>!isZeroFirst))) << 42;
    }
    tally++;
    store<u64>(8 * row, reinterpret<u64>(value) | ((<u64>sign) << 63), VALUES);
  }
  counts = tally;
  return row;
}

/** Eight bytes, each with its value if it is a digit. */
function digitsAt(at: u32): u64 {
  return load<u64>(at, BYTES) ^ 0x3030303030303030;
}

/** The top bit of each byte that is no digit. Bytes after the first such may be wrong. */
function othersIn(digits: u64): u64 {
  return ((digits + 0x7676767676767676) | digits) & 0x8080808080808080;
}

function countOf(digits: u64): u32 {
  return (<u32>ctz(othersIn(digits))) >> 3;
}

/** The number that the first `count` digits spell. */
function numberOf(digits: u64, count: u32): u64 {
  const shift = <u64>(32 - 4 * count);
  const pairs = ((((digits << shift) << shift) * 2561) >> 8) & 0x00ff00ff00ff00ff;
  return ((((pairs * 6553601) >> 16) & 0x0000ffff0000ffff) * 42949672960001) >> 32;
}

function powerOf(count: u32): f64 {
  return load<f64>(8 * count, POWERS);
}

/** `number` with `count` more digits. */
function extended(number: u64, digits: u64, count: u32): u64 {
  return number * <u64>load<u32>(4 * count, POWERS + 192) + numberOf(digits, count);
}

/** As `readPlainNumber`, or UNUSUAL. The byte at `end` is no digit. */
export function readNumber(start: u32, end: u32, mark: u32, row: u32): i32 {
  const sign = <u32>(byteAt(start) == MINUS);
  const first = start + sign;
  let digits = digitsAt(first);
  let whole = countOf(digits);
  let number = numberOf(digits, whole);
  const isZeroFirst = <u32>((digits & 255) == 0);
  if (whole == 8) {
    digits = digitsAt(first + 8);
    number = extended(number, digits, countOf(digits));
    whole += countOf(digits);
  }
  if (whole - 1 >= (isZeroFirst ? 1 : 15)) return UNUSUAL;
  const point = first + whole;
  let value = <f64>(<i64>number);
  let shape = 0;
  if (point != end) {
    digits = digitsAt(point + 1);
    let places = countOf(digits);
    number = extended(number, digits, places);
    if (places == 8) {
      digits = digitsAt(point + 9);
      const more = countOf(digits);
      number = extended(number, digits, more);
      digits = digitsAt(point + 17);
      const rest = countOf(digits) * (more >> 3);
      number = extended(number, digits, rest);
      places += more + rest;
    }
    const count = whole + places - isZeroFirst;
    if (byteAt(point) != mark || point + 1 + places != end || count > 18) return UNUSUAL;
    if (isNaN((value = divideLong(number, powerOf(places))))) return UNUSUAL;
    shape = 1 + 2 * ((<i32>(places == 3)) & (<i32>(whole <= 3)) & (isZeroFirst ^ 1));
  }
  store<u64>(8 * row, reinterpret<u64>(value) | ((<u64>sign) << 63), VALUES);
  return shape;
}

/** Correctly rounded, or NaN if that is close to call. */
function divideLong(number: u64, divisor: f64): f64 {
  const high = <f64>(<i64>(number & ~127));
  const inverse = 1 / divisor;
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
  return value == quotient + (correction - doubt) ? value : NaN;
}

/** Each byte becomes ten times itself plus the next. */
function pairsOf(digits: u64): u64 {
  return digits * 10 + (digits >> 8);
}

/** As `readPlainDate`, for a day with or without a time in seconds, or UNUSUAL. */
export function readDate(start: u32, end: u32, row: u32): i32 {
  const length = end - start;
  const hasTime = length == 19 || (length == 20 && byteAt(end - 1) == 90);
  if (length != 10 && !hasTime) return UNUSUAL;
  // Where `0000-00-` and `00:00:00` have their signs, the bytes must be 0.
  const front = load<u64>(start, BYTES) ^ 0x2d30302d30303030;
  const days = digitsAt(start + 8) & 0xffff;
  const time = hasTime ? load<u64>(start + 11, BYTES) ^ 0x30303a30303a3030 : 0;
  const signs = (front & 0xff0000ff00000000) | (time & 0x0000ff0000ff0000);
  if (signs | othersIn(front) | othersIn(days) | othersIn(time)) return UNUSUAL;
  if (hasTime && byteAt(start + 10) != 84 && byteAt(start + 10) != 32) return UNUSUAL;
  const year = 100 * ((<u32>pairsOf(front)) & 255) + (((<u32>pairsOf(front)) >> 16) & 255);
  const month = (<u32>(pairsOf(front) >> 40)) & 255;
  const day = (<u32>pairsOf(days)) & 255;
  const hour = (<u32>pairsOf(time)) & 255;
  const minute = (<u32>pairsOf(time)) >> 24;
  const second = (<u32>(pairsOf(time) >> 48)) & 255;
  const lastDay: u32 = 28 + ((0x3bbeecc >> (2 * month)) & 3); // leap days are unusual
  if (year == 0 || month - 1 > 11 || day - 1 >= lastDay) return UNUSUAL;
  if (hour > 23 || minute > 59 || second > 59) return UNUSUAL;
  const isEarly = <u32>(month <= 2);
  const years = year - isEarly;
  const daysBefore = (153 * (month + 12 * isEarly - 3) + 2) / 5;
  const count = <i32>(365 * years + years / 4 - years / 100 + years / 400 + daysBefore + day);
  const seconds = <i64>(count - 719469) * 86400 + <i64>((hour * 60 + minute) * 60 + second);
  store<f64>(8 * row, <f64>(seconds * 1000), VALUES);
  return 0;
}
