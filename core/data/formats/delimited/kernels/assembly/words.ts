// Each different field gets an entry, which outlasts its block, so that it is examined only once.
import { boundsOf, BYTES, CODES, COUNTS, ENTRIES, FIRST_ROWS, HASHES, KINDS } from "./layout";
import { pieceAt, POOL, PRINTS, SLOTS, SPANS, VALUES } from "./layout";
import { ordinaryPrint } from "./ordinary";

/** The offsets in an entry, which kernels.ts reads too. */
const PRINT = 0;
/** The length times four, plus the kind. */
const SIZE = 8;
/** `firstMark` plus the code that the word got when it was last met. */
const MARK = 12;
/** Filled up with zeros to a multiple of 16 bytes. */
const TEXT = 16;

/** A slot is an entry's place in the pool above these bits of its hash. */
const TAG: u32 = 2047;
const MOST_KEPT: u32 = 100000;
const FIRST_ENTRY: u32 = 32;

/** Of the pool. */
export let used = FIRST_ENTRY;
export let entryCount: u32 = 0;
let firstMark: u32 = 1;
/** As few slots as will do, for the sake of the cache. */
let slotCount: u32 = 1 << 12;

/** Call it between blocks. True if it forgot all words. */
export function makeRoom(): bool {
  if (entryCount < MOST_KEPT && used < 1 << 23 && firstMark < 1 << 30) return false;
  memory.fill(SLOTS, 0, 4 * slotCount);
  used = FIRST_ENTRY;
  entryCount = 0;
  firstMark = 1;
  return true;
}

function addSlots(): void {
  memory.fill(SLOTS, 0, 4 * (slotCount *= 2));
  for (let place = FIRST_ENTRY; place < used;) {
    const start = POOL + place + TEXT - BYTES;
    const length = load<u32>(POOL + place, SIZE) >> 2;
    const hash = hashOf(start, start + length);
    let slot = slotOf(hash);
    while (load<u32>(4 * slot, SLOTS) != 0) slot = (slot + 1) & (slotCount - 1);
    store<u32>(4 * slot, (place << 7) | (hash & TAG), SLOTS);
    place += TEXT + ((length + 15) & ~15);
  }
}

function slotOf(hash: u32): u32 {
  return (hash >> 11) & (slotCount - 1);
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
  // In short loops of their own, the misses of the cache overlap.
  for (let row: u32 = 0; row < rowCount; row++) {
    const bounds = hasValues && !isNaN(load<f64>(8 * row, VALUES)) ? 0 : boundsOf(row, field);
    const start = <u32>bounds;
    let end = <u32>(bounds >> 32);
    const print = areUnique && start != end ? ordinaryPrint(start, end) : -1;
    if (areUnique) store<f64>(8 * row, print, PRINTS);
    if (print >= 0) end = start;
    store<u64>(8 * row, ((<u64>end) << 32) | start, SPANS);
    if (start != end) store<u32>(4 * row, hashOf(start, end), HASHES);
  }
  for (let row: u32 = 0; row < rowCount; row++) {
    const start = load<u32>(8 * row, SPANS);
    const end = load<u32>(8 * row, SPANS + 4);
    store<u32>(4 * row, start == end ? 0 : entryOf(start, end, load<u32>(4 * row, HASHES)), CODES);
  }
  let count: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    const entry = load<u32>(4 * row, CODES);
    let code = count;
    if (entry == 0) {
      if (areUnique && load<f64>(8 * row, PRINTS) >= 0)
        addWord(count++, row, 0, load<f64>(8 * row, PRINTS), 1);
      else code = -1;
    } else if (load<u32>(entry, MARK) >= firstMark) code = load<u32>(entry, MARK) - firstMark;
    else {
      store<u32>(entry, firstMark + code, MARK);
      addWord(count++, row, entry, load<f64>(entry, PRINT), load<u32>(entry, SIZE) & 3);
    }
    store<u32>(4 * row, code, CODES);
  }
  memory.fill(COUNTS, 0, 4 * count);
  for (let row: u32 = 0; row < rowCount; row++) {
    const place = COUNTS + 4 * load<u32>(4 * row, CODES); // empty rows land in the gap before it
    store<u32>(place, load<u32>(place) + 1);
  }
  firstMark += count;
  return count;
}

function addWord(code: u32, row: u32, entry: u32, print: f64, kind: u32): void {
  store<u32>(4 * code, row, FIRST_ROWS);
  store<u32>(4 * code, entry, ENTRIES);
  store<f64>(8 * code, print, PRINTS);
  store<u8>(code, kind, KINDS);
}

function entryOf(start: u32, end: u32, hash: u32): u32 {
  let slot = slotOf(hash);
  for (; load<u32>(4 * slot, SLOTS) != 0; slot = (slot + 1) & (slotCount - 1)) {
    const entry = entryAt(slot);
    if ((load<u32>(4 * slot, SLOTS) ^ hash) & TAG || load<u32>(entry, SIZE) >> 2 != end - start)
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
  store<u32>(entry, 4 * (end - start) + <u32>(print >= 0), SIZE);
  store<u32>(entry, 0, MARK);
  if (++entryCount > slotCount >> 1) addSlots();
  return entry;
}
