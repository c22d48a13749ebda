// Tells from its bytes that a field is surely an ordinary word; see `Sifted` in read/sheet.ts.
import { boundsOf, byteAt, BYTES, pieceAt, PRINTS, QUOTE, SPACE, TRIE } from "./layout";

const UNSURE: f64 = -1;
/** The roots of the trie, and how a word ends at a state; see vocabulary.ts. */
const SUMMARIES: u32 = 1;
const QUANTITIES: u32 = 2;
const WHOLE: u32 = 1;
const PREFIX: u32 = 2;
const LONGEST_LABEL: u32 = 60;

function isLetter(byte: u32): bool {
  return (byte | 32) - 97 < 26;
}

function stepFrom(step: u32, at: u32): u32 {
  return load<u16>(128 * (step & ~3) + 2 * byteAt(at), TRIE);
}

/** Three steps without a branch rule out most words. */
function isListed(root: u32, start: u32): bool {
  const first = stepFrom(4 * root, start);
  const second = stepFrom(first, start + 1);
  return (((first | second) & 3) | stepFrom(second, start + 2)) !== 0 && reachesEnd(first, start);
}

function reachesEnd(first: u32, start: u32): bool {
  for (let at = start + 1, step = first; step !== 0; step = stepFrom(step, at++))
    if (step & PREFIX || (step & WHOLE && !isLetter(byteAt(at)))) return true;
  return false;
}

/** Letters and punctuation that are no spaces, digits or loose accents, and have no odd other case. */
function isHarmless(unit: u32): bool {
  if (unit < 0x800) return unit >= 0xc0 && unit !== 0x17f && unit - 0x300 >= 0x70;
  if (unit < 0x3041) return unit - 0x900 < 0x600 || unit - 0x2010 < 0x18 || unit - 0x3001 < 0x20;
  return unit < 0xd800 && unit - 0x3099 > 1;
}

/** The steps of `fingerprint`. */
const FIRST_LOW: u32 = 0x811c9dc5;
const FIRST_HIGH: u32 = 0x41c6ce57;

function nextLow(low: u32, unit: u32): u32 {
  const product = (low ^ unit) * 0x9e3779b1;
  return product ^ (product >> 15);
}

function nextHigh(high: u32, unit: u32): u32 {
  const product = (high ^ unit) * 0x5f356495;
  return product ^ (product >> 13);
}

function printOf(low: u32, high: u32): f64 {
  return <f64>(<i64>(((<u64>(high >> 11)) << 32) | low));
}

function nextOfFour(states: v128, units: v128, factor: u32, shift: i32, areLive: v128): v128 {
  const products = i32x4.mul(v128.xor(states, units), i32x4.splat(factor));
  return v128.bitselect(v128.xor(products, i32x4.shr_u(products, shift)), states, areLive);
}

/** Leaves in PRINTS, by row, the fingerprint of the bytes inside any quotes. Takes four rows at a time. */
export function printRows(rowCount: u32, field: u32): void {
  for (let row: u32 = 0; row < rowCount; row++) {
    const bounds = boundsOf(row, field);
    const quotes = <u64>(bounds >> 32 >= <u64>(<u32>bounds + 2) && byteAt(<u32>bounds) === QUOTE);
    store<u64>(8 * row, bounds + quotes - (quotes << 32), PRINTS);
  }
  memory.fill(PRINTS + 8 * rowCount, 0, 32);
  for (let place = PRINTS; place < PRINTS + 8 * rowCount; place += 32) {
    const ends = i32x4.shuffle(v128.load(place), v128.load(place, 16), 1, 3, 5, 7);
    const lengths = i32x4.sub(
      ends,
      i32x4.shuffle(v128.load(place), v128.load(place, 16), 0, 2, 4, 6),
    );
    let low = i32x4.splat(FIRST_LOW);
    let high = i32x4.splat(FIRST_HIGH);
    for (let at = 0; ; at++) {
      const areLive = i32x4.gt_s(lengths, i32x4.splat(at));
      if (!v128.any_true(areLive)) break;
      let units = v128.load32_zero(load<u32>(place) + at, BYTES);
      units = v128.load32_lane(load<u32>(place, 8) + at, units, 1, BYTES);
      units = v128.load32_lane(load<u32>(place, 16) + at, units, 2, BYTES);
      units = v128.load32_lane(load<u32>(place, 24) + at, units, 3, BYTES);
      units = i32x4.shr_u(i32x4.shl(units, 24), 24);
      low = nextOfFour(low, units, 0x9e3779b1, 15, areLive);
      high = nextOfFour(high, units, 0x5f356495, 13, areLive);
    }
    v128.store(place, i32x4.shuffle(low, high, 0, 4, 1, 5));
    v128.store(place, i32x4.shuffle(low, high, 2, 6, 3, 7), 16);
  }
}

/** The `fingerprint` of the field's `cellText`, or UNSURE. `known` is its place in PRINTS, or 0. */
export function ordinaryPrint(start: u32, end: u32, known: u32): f64 {
  if (byteAt(start) === SPACE || byteAt(end - 1) === SPACE) known = 0;
  while (start < end && byteAt(start) === SPACE) start++;
  while (start < end && byteAt(end - 1) === SPACE) end--;
  const isQuoted = end - start >= 2 && byteAt(start) === QUOTE && byteAt(end - 1) === QUOTE;
  start += <u32>isQuoted;
  end -= <u32>isQuoted;
  if (end - start <= 4 || byteAt(start) <= SPACE || byteAt(end - 1) <= SPACE) return UNSURE;
  if (byteAt(start) === 39) return UNSURE; // an apostrophe may guard a formula
  /** A bit for each of the first 64 bytes that is an ASCII letter. */
  let letters: u64 = 0;
  let odd: u32 = 0;
  /** Colons and dollar signs, which change what the words beside them mean. */
  let signs: u32 = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = pieceAt(at, end);
    odd |= i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(34))));
    signs |= i8x16.bitmask(
      v128.or(i8x16.eq(bytes, i8x16.splat(58)), i8x16.eq(bytes, i8x16.splat(36))),
    );
    const places = i8x16.sub(v128.or(bytes, i8x16.splat(32)), i8x16.splat(97));
    const areLetters = i8x16.bitmask(i8x16.le_u(places, i8x16.splat(25)));
    if (at - start < 64) letters |= u64(areLetters) << u64(at - start);
  }
  if (odd) return oddPrint(start, end, isQuoted);
  const firsts = letters & ~(letters << 1);
  for (let rest = end - start <= LONGEST_LABEL ? firsts : 0; rest !== 0; rest &= rest - 1)
    if (inline.always(isListed(SUMMARIES, start + <u32>ctz(rest)))) return UNSURE;
  const opensWithWord = firsts !== 0 && !signs && !isListed(QUANTITIES, start + <u32>ctz(firsts));
  if (!opensWithWord && !isNoQuantity(start, end)) return UNSURE;
  if (known) return printOf(load<u32>(known), load<u32>(known, 4));
  let low = FIRST_LOW;
  let high = FIRST_HIGH;
  for (let at = start; at < end; at++) {
    low = nextLow(low, byteAt(at));
    high = nextHigh(high, byteAt(at));
  }
  return printOf(low, high);
}

/** The same for a text with quotes in it, or characters beyond ASCII. */
function oddPrint(start: u32, end: u32, isQuoted: bool): f64 {
  let low = FIRST_LOW;
  let high = FIRST_HIGH;
  let length = end - start;
  for (let at = start; at < end; at++) {
    let unit = byteAt(at);
    const first = at;
    if (unit === QUOTE && (!isQuoted || ++at === end || byteAt(at) !== QUOTE)) return UNSURE;
    if (unit >= 0x80) {
      const isLong = unit >= 0xe0;
      if (unit - 0xc2 > 0xed - 0xc2 || (byteAt(++at) & 0xc0) !== 0x80) return UNSURE;
      unit = ((unit & 31) << 6) | (byteAt(at) & 63);
      if (isLong) unit = (unit << 6) | (byteAt(++at) & 63);
      if (isLong && ((byteAt(at) & 0xc0) !== 0x80 || unit < 0x800)) return UNSURE;
      if (!isHarmless(unit)) return UNSURE;
    }
    length -= at - first;
    low = nextLow(low, unit);
    high = nextHigh(high, unit);
  }
  for (let at = start; length <= LONGEST_LABEL && at < end; at++) {
    const isInWord = at > start && isLetter(byteAt(at - 1)) && isLetter(byteAt(at));
    if (!isInWord && isListed(SUMMARIES, at)) return UNSURE;
  }
  return isNoQuantity(start, end) ? printOf(low, high) : UNSURE;
}

/** It has no digit or dash, or before any time of day a word that no number or date has. */
function isNoQuantity(start: u32, end: u32): bool {
  let hasFigures = false;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte === 58 && hasFigures) return false;
    hasFigures = hasFigures || byte - 48 < 10 || byte === 45 || byte === 0xe2;
    if (!isLetter(byte)) continue;
    const first = at;
    while (isLetter(byteAt(at + 1))) at++;
    const isApart =
      (first === start || byteAt(first - 1) < 0x80) &&
      byteAt(at + 1) < 0x80 &&
      byteAt(at + 1) !== 36;
    if (isApart && !isListed(QUANTITIES, first)) return true;
  }
  return !hasFigures;
}
