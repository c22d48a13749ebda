// The memory never grows, and pages that are not touched cost nothing.

/** So few bytes hold under 400,000 different fields. */
export const MOST_BYTES: u32 = 5 << 18;
export const MOST_BOUNDS: u32 = 1 << 21;
export const MOST_RECORDS: u32 = 1 << 20;
const LIST: u32 = 4 * MOST_RECORDS;

/** Tables that `prepare` and vocabulary.ts fill. */
export const POWERS: u32 = 1 << 16;
export const MASKS: u32 = POWERS + 256;
export const VECTORS: u32 = MASKS + 256;
/** For each power of ten: its inverse, and as an integer. */
export const INVERSES: u32 = VECTORS + 256;
export const INTEGERS: u32 = INVERSES + 256;
export const SHUFFLES: u32 = INTEGERS + 256;
export const TRIE: u32 = SHUFFLES + 4096;

/** The few cells that words.ts is looking up. */
export const CELLS: u32 = 1 << 15;

/** The arrays of a Tokenizer. */
export const BYTES: u32 = 1 << 21;
export const BOUNDS: u32 = BYTES + MOST_BYTES + 128;
export const FIRST_BOUND: u32 = BOUNDS + 4 * MOST_BOUNDS;
export const LINES: u32 = FIRST_BOUND + LIST + 192;
export const OFFSETS: u32 = LINES + LIST + 192;

/** By row: the records of the block, and the column that was last read. */
export const RECORDS: u32 = OFFSETS + LIST + 192;
export const VALUES: u32 = RECORDS + LIST + 192;
export const CODES: u32 = VALUES + 2 * LIST + 192;

/** By the code of a word in that column. */
export const COUNTS: u32 = CODES + LIST + 192;
export const FIRST_ROWS: u32 = COUNTS + LIST + 192;
export const IDS: u32 = FIRST_ROWS + LIST + 192;
export const PRINTS: u32 = IDS + LIST + 192;
export const KINDS: u32 = PRINTS + 2 * LIST + 192;
/** The codes of the words that are not known to be ordinary. */
export const OTHERS: u32 = KINDS + LIST + 192;
/** The codes of all words but those that this column had in an earlier block. */
export const NEWS: u32 = OTHERS + LIST + 192;

/** The words of all columns and of earlier blocks. */
export const SLOTS: u32 = (NEWS + LIST) & ~63;
export const POOL: u32 = SLOTS + (4 << 20);
export const END: u32 = POOL + (1 << 25);

export const LF: u32 = 10;
export const CR: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;

export function byteAt(at: u32): u32 {
  return load<u8>(at, BYTES);
}

/** The start of a field, with its end in the upper half. */
export function boundsOf(row: u32, field: u32): u64 {
  const record = 4 * load<u32>(4 * row, RECORDS);
  const bound = load<u32>(record, FIRST_BOUND) + 2 * field;
  const bounds = load<u64>(4 * bound, BOUNDS);
  return select<u64>(bounds, 0, bound < load<u32>(record, FIRST_BOUND + 4));
}

/** Up to 16 of the bytes from `at` to `end`, and then zeros. */
export function pieceAt(at: u32, end: u32): v128 {
  return v128.and(v128.load(at, BYTES), v128.load(16 - min<u32>(end - at, 16), MASKS));
}
