import { BOUNDS, byteAt, BYTES, CR, FIRST_BOUND, LF, LINES, OFFSETS, QUOTE } from "./layout";
import { MOST_BOUNDS, MOST_RECORDS } from "./layout";

const BACKSLASH: u32 = 92;

/** A bit for each of 16 bytes that is a separator, a quote, or a control character up to CR. */
function marksAt(at: u32, delimiters: v128, quotes: v128, returns: v128): u64 {
  const bytes = v128.load(at, BYTES);
  const signs = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, quotes));
  return <u64>i8x16.bitmask(v128.or(signs, i8x16.le_u(bytes, returns)));
}

/**
 * Does what `Tokenizer.splitRecord` does, from `record` up to the first that is incomplete or odd in
 * any way, which it returns. A line end stands at `length`.
 */
export function split(record: u32, length: u32, delimiter: u32): u32 {
  const delimiters = i8x16.splat(<i8>delimiter);
  const quotes = i8x16.splat(<i8>QUOTE);
  const returns = i8x16.splat(<i8>CR);
  let start = load<u32>(4 * record, OFFSETS);
  let bound = 4 * load<u32>(4 * record, FIRST_BOUND);
  let line = load<u32>(4 * record, LINES);
  /** All ones inside quotes, where no byte is the separator. */
  let quoted: u32 = 0;
  let escaped: u32 = -1;
  for (
    let base = start;
    bound < 4 * MOST_BOUNDS - 1024 && record < MOST_RECORDS - 128;
    base += 64
  ) {
    let marks =
      marksAt(base, delimiters, quotes, returns) |
      (marksAt(base + 16, delimiters, quotes, returns) << 16) |
      (marksAt(base + 32, delimiters, quotes, returns) << 32) |
      (marksAt(base + 48, delimiters, quotes, returns) << 48);
    for (; marks != 0; marks &= marks - 1) {
      const at = base + <u32>ctz(marks);
      const byte = byteAt(at);
      if (byte == (delimiter | quoted)) {
        store<u32>(bound, start, BOUNDS);
        store<u32>(bound, at, BOUNDS + 4);
        bound += 8;
        start = at + 1;
      } else if (byte == QUOTE) {
        const next = byteAt(at + 1);
        if (!quoted) {
          if (at != start) return record;
          quoted = -1;
        } else if (at == escaped) continue;
        else if (next == delimiter || next == LF || next == CR) quoted = 0;
        else if (next == QUOTE && byteAt(at - 1) != BACKSLASH) escaped = at + 1;
        else return record;
      } else if ((byte == LF || byte == CR) && at >= start) {
        const last = at + <u32>(byte == CR);
        if (quoted || last >= length || byteAt(last) != LF) return record;
        store<u32>(bound, start, BOUNDS);
        store<u32>(bound, at, BOUNDS + 4);
        bound += 8;
        start = last + 1;
        store<u32>(4 * ++record, start, OFFSETS);
        store<u32>(4 * record, bound >> 2, FIRST_BOUND);
        store<u32>(4 * record, ++line, LINES);
      }
    }
  }
  return record;
}
