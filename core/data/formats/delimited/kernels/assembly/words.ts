// Each different field gets an entry, which outlasts its block, so that it is examined only once.
import { boundsOf, CODES, COUNTS, ENTRIES, FIRST_ROWS, HASHES, IDS, KINDS } from "./layout";
import { pieceAt, POOL, PRINTS, SLOT_COUNT, SLOTS, SPANS, VALUES } from "./layout";
import { ordinaryPrint } from "./ordinary";

/** The offsets in an entry. kernels.ts reads it as 32-bit numbers. */
const PRINT = 0;
const LENGTH = 8;
const ID = 12;
const KIND = 16;
/** The reading of a column that last met the word, and the code that it gave. */
const READING = 20;
const CODE = 24;
/** Filled up with zeros to a multiple of 16 bytes. */
const TEXT = 32;

/** A slot is an entry's place in the pool above these bits of its hash. */
const TAG: u32 = 2047;
const SLOT_SHIFT: u32 = 13;
const MOST_KEPT: u32 = 100000;

let used: u32 = 16;
export let entryCount: u32 = 0;
let reading: u32 = 0;

/** Call it between blocks. True if it forgot all words. */
export function makeRoom(): bool {
  if (entryCount < MOST_KEPT && used < 1 << 23) return false;
  memory.fill(SLOTS, 0, 4 * SLOT_COUNT);
  used = 16;
  entryCount = 0;
  return true;
}

function mixed(hash: u64, piece: v128): u64 {
  const low = (hash ^ i64x2.extract_lane(piece, 0)) * 0x9e3779b97f4a7c15;
  const both = (low ^ (low >> 32) ^ i64x2.extract_lane(piece, 1)) * 0xd6e8feb86659fd93;
  return both ^ (both >> 32);
}

function hashOf(start: u32, end: u32): u32 {
  let hash = mixed(end - start, pieceAt(start, end));
  for (let at = start + 16; at < end; at += 16) hash = mixed(hash, pieceAt(at, end));
  return <u32>((hash * 0x9e3779b97f4a7c15) >> 32);
}

function entryAt(slot: u32): u32 {
  return POOL + ((load<u32>(4 * slot, SLOTS) & ~TAG) >> 7);
}

/**
 * Gives a code to the field of each row that has no value, and returns how many words there are.
 * With `areUnique`, ordinary ones are not looked up: each gets a code of its own, and no entry.
 */
export function readWords(rowCount: u32, field: u32, hasValues: bool, areUnique: bool): u32 {
  reading++;
  let count: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    const bounds = hasValues && !isNaN(load<f64>(8 * row, VALUES)) ? 0 : boundsOf(row, field);
    const start = <u32>bounds;
    const end = <u32>(bounds >> 32);
    store<u64>(8 * row, bounds, SPANS);
    if (start != end && !areUnique) store<u32>(4 * row, hashOf(start, end), HASHES);
  }
  // Alone in a loop, the misses of the cache overlap.
  if (entryCount > 2000 && !areUnique && !hasValues) {
    let sum: u32 = 0;
    for (let row: u32 = 0; row < rowCount; row++)
      sum += load<u32>(entryAt(load<u32>(4 * row, HASHES) >> SLOT_SHIFT), CODE);
    store<u32>(POOL, sum);
  }
  for (let row: u32 = 0; row < rowCount; row++) {
    const start = load<u32>(8 * row, SPANS);
    const end = load<u32>(8 * row, SPANS + 4);
    store<i32>(4 * row, -1, CODES);
    if (start == end) continue;
    const print = areUnique ? ordinaryPrint(start, end) : -1;
    let code = count;
    if (print >= 0) addWord(count++, row, 0, print, 1);
    else {
      const entry = entryOf(
        start,
        end,
        areUnique ? hashOf(start, end) : load<u32>(4 * row, HASHES),
      );
      if (load<u32>(entry, READING) == reading) code = load<u32>(entry, CODE);
      else {
        store<u32>(entry, reading, READING);
        store<u32>(entry, code, CODE);
        store<u32>(4 * code, load<u32>(entry, ID), IDS);
        addWord(count++, row, entry, load<f64>(entry, PRINT), load<u32>(entry, KIND));
      }
    }
    store<u32>(4 * row, code, CODES);
    store<u32>(4 * code, load<u32>(4 * code, COUNTS) + 1, COUNTS);
  }
  return count;
}

function addWord(code: u32, row: u32, entry: u32, print: f64, kind: u32): void {
  store<u32>(4 * code, 0, COUNTS);
  store<u32>(4 * code, row, FIRST_ROWS);
  store<u32>(4 * code, entry, ENTRIES);
  store<f64>(8 * code, print, PRINTS);
  store<u8>(code, kind, KINDS);
}

function entryOf(start: u32, end: u32, hash: u32): u32 {
  let slot = hash >> SLOT_SHIFT;
  for (; load<u32>(4 * slot, SLOTS) != 0; slot = (slot + 1) & (SLOT_COUNT - 1)) {
    const entry = entryAt(slot);
    if ((load<u32>(4 * slot, SLOTS) ^ hash) & TAG || load<u32>(entry, LENGTH) != end - start)
      continue;
    let unlike = v128.xor(pieceAt(start, end), v128.load(entry, TEXT));
    for (let at = start + 16; at < end; at += 16)
      unlike = v128.or(unlike, v128.xor(pieceAt(at, end), v128.load(entry + at - start, TEXT)));
    if (!v128.any_true(unlike)) return entry;
  }
  store<u32>(4 * slot, (used << 7) | (hash & TAG), SLOTS);
  return addEntry(start, end);
}

function addEntry(start: u32, end: u32): u32 {
  const entry = POOL + used;
  for (let at = start; at < end; at += 16) v128.store(entry + at - start, pieceAt(at, end), TEXT);
  used += TEXT + ((end - start + 15) & ~15);
  const print = ordinaryPrint(start, end);
  store<f64>(entry, print, PRINT);
  store<u32>(entry, end - start, LENGTH);
  store<u32>(entry, entryCount++, ID);
  store<u32>(entry, <u32>(print >= 0), KIND);
  store<u32>(entry, 0, READING);
  return entry;
}
