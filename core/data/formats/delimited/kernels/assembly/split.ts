import { BOUNDS, byteAt, BYTES, CR, FIRST_BOUND, LF, LINES, OFFSETS, QUOTE } from "./layout";
import { MOST_BOUNDS, MOST_RECORDS, SPACE } from "./layout";

const BACKSLASH: u32 = 92;

function bitsOf(bytes: v128, wanted: v128, shift: u64): u64 {
  return (<u64>i8x16.bitmask(i8x16.eq(bytes, wanted))) << shift;
}

/** A bit for each of 64 bytes that is the wanted one. */
function find(at: u32, wanted: v128): u64 {
  return (
    bitsOf(v128.load(at, BYTES), wanted, 0) |
    bitsOf(v128.load(at, BYTES + 16), wanted, 16) |
    bitsOf(v128.load(at, BYTES + 32), wanted, 32) |
    bitsOf(v128.load(at, BYTES + 48), wanted, 48)
  );
}

/** Each bit says whether an odd number are set up to it. */
function parities(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

function mayTouchQuote(byte: u32, delimiter: u32): u64 {
  return (
    (<u64>(byte === delimiter)) |
    (<u64>(byte === QUOTE)) |
    (<u64>(byte === LF)) |
    (<u64>(byte === CR))
  );
}

function boundAt(record: u32): u32 {
  return load<u32>(4 * record, FIRST_BOUND);
}

/** Whether `Tokenizer.asStray` would look closely at a quoted field whose first line ends at `end`. */
function mayBeStray(record: u32, bound: u32, start: u32, end: u32, delimiter: u32): bool {
  const width = record === 0 ? 0 : (boundAt(record) - boundAt(record - 1)) >> 1;
  let fields = ((bound - boundAt(record)) >> 1) + 1;
  for (let at = start; at < end; at++) fields += <u32>(byteAt(at) === delimiter);
  return width < 2 || fields === width;
}

/**
 * Does what `Tokenizer.splitRecord` does, from `record` up to the first that is incomplete or odd in
 * any way, which it returns. A line end stands at `length`.
 */
export function split(record: u32, length: u32, delimiter: u32): u32 {
  const delimiters = i8x16.splat(<i8>delimiter);
  const quoteMarks = i8x16.splat(<i8>QUOTE);
  const feeds = i8x16.splat(<i8>LF);
  const returns = i8x16.splat(<i8>CR);
  const backslashes = i8x16.splat(<i8>BACKSLASH);
  const first = load<u32>(4 * record, OFFSETS);
  let start = first;
  let bound = boundAt(record);
  let line = load<u32>(4 * record, LINES);
  /** A bit for each byte from an opening quote to just before the closing one. */
  let inside: u64 = 0;
  for (let base = first; bound < MOST_BOUNDS - 256 && record < MOST_RECORDS - 128; base += 64) {
    const ends = find(base, feeds) | find(base, returns);
    const quotes = find(base, quoteMarks);
    let marks = find(base, delimiters);
    let odd: u64 = 0;
    inside = (<i64>inside) >> 63;
    if (quotes | inside) {
      inside ^= parities(quotes);
      // A quote opens or closes at the edge of its field, or is one of a pair.
      const edges = marks | ends | quotes;
      const before =
        (edges << 1) | (base === first ? 1 : mayTouchQuote(byteAt(base - 1), delimiter));
      const after = (edges >> 1) | (mayTouchQuote(byteAt(base + 64), delimiter) << 63);
      const escapes =
        (find(base, backslashes) << 1) | (<u64>(base > first && byteAt(base - 1) === BACKSLASH));
      odd = quotes & ((inside & ~before) | (~inside & (~after | escapes)));
      marks &= ~inside;
    }
    for (marks = (marks | ends) & (odd - 1) & ~odd; marks !== 0; marks &= marks - 1) {
      const at = base + <u32>ctz(marks);
      const byte = byteAt(at);
      let last = at;
      if (byte !== delimiter) {
        if (at < start) continue; // the LF of a CR
        last += <u32>(byte === CR);
        if (last >= length || byteAt(last) !== LF) return record;
        if ((inside >> (<u64>(at - base))) & 1) {
          const isFirst = line === load<u32>(4 * record, LINES);
          if (isFirst && inline.always(mayBeStray(record, bound, start, at, delimiter)))
            return record;
          line += <u32>(byte === LF);
          continue;
        }
      }
      store<u32>(4 * bound, start, BOUNDS);
      store<u32>(4 * bound, at, BOUNDS + 4);
      bound += 2;
      start = last + 1;
      if (byte === delimiter) continue;
      store<u32>(4 * ++record, start, OFFSETS);
      store<u32>(4 * record, bound, FIRST_BOUND);
      store<u32>(4 * record, ++line, LINES);
    }
    if (odd) break;
  }
  return record;
}

/** As `Records.skipOrdinary`. */
export function skipOrdinary(record: u32, end: u32, width: u32, initial: u32): u32 {
  for (; record < end && boundAt(record + 1) - boundAt(record) === 2 * width; record++) {
    const start = load<u32>(4 * boundAt(record), BOUNDS);
    const isQuoted = <u32>(byteAt(start) === QUOTE);
    const byte = byteAt(start + isQuoted);
    const length = load<u32>(4 * boundAt(record), BOUNDS + 4) - start;
    if (length <= 2 * isQuoted || byte <= SPACE || byte === initial) break;
  }
  return record;
}
