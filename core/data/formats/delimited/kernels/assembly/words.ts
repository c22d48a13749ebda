// Each different field gets an entry, which outlasts its block, so that it is examined only once.
import { boundsOf, BYTES, CODES, COUNTS, FIRST_ROWS, HASHES, IDS, KINDS, OTHERS } from "./layout";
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
/** Entries start at multiples of 32 bytes, which are counted by their id. */
const ID_SHIFT = 5;
const ORDINARY: u32 = 1;

/** A slot is an entry's place in the pool above these bits of its hash. */
const TAG: u32 = 2047;
const MOST_KEPT: u32 = 100000;
/** So many entries stay in the cache. */
const FEW: u32 = 4000;
const FIRST_ENTRY: u32 = 32;

/** Of the pool. */
export let used = FIRST_ENTRY;
export let entryCount: u32 = 0;
/** Of the last column: how many codes are in OTHERS, and how many rows have a word. */
export let otherCount: u32 = 0;
export let filled: u32 = 0;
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
    while (load<u32>(4 * slot, SLOTS) !== 0) slot = (slot + 1) & (slotCount - 1);
    store<u32>(4 * slot, (place << 7) | (hash & TAG), SLOTS);
    place += roomFor(length);
  }
}

function roomFor(length: u32): u32 {
  return (TEXT + length + 31) & ~31;
}

/** The first of four, which can be looked at in one step. */
function slotOf(hash: u32): u32 {
  return (hash >> 11) & (slotCount - 4);
}

function mixed(hash: u64, piece: v128): u64 {
  const low = (hash ^ i64x2.extract_lane(piece, 0)) * 0x9e3779b97f4a7c15;
  const both = (low ^ (low >> 32) ^ i64x2.extract_lane(piece, 1)) * 0xd6e8feb86659fd93;
  return both ^ (both >> 32);
}

/** Never 0. */
function hashOf(start: u32, end: u32): u32 {
  let hash = mixed(end - start, pieceAt(start, end));
  for (let at = start + 16; at < end; at += 16) hash = mixed(hash, pieceAt(at, end));
  return (<u32>((hash * 0x9e3779b97f4a7c15) >> 32)) | (1 << 31);
}

function entryAt(slot: u32): u32 {
  return POOL + ((load<u32>(4 * slot, SLOTS) & ~TAG) >> 7);
}

/**
 * Gives a code to the field of each row that has no value, and returns how many words there are.
 * With `areUnique`, ordinary ones are not looked up: each gets a code of its own, and the id 0.
 */
export function readWords(rowCount: u32, field: u32, hasValues: bool, areUnique: bool): u32 {
  // In loops of their own, with no branch that is hard to predict, the misses of the cache overlap.
  findSpans(rowCount, field, hasValues);
  if (areUnique) printSpans(rowCount);
  hashSpans(rowCount);
  guessEntries(rowCount);
  if (entryCount > FEW) fetchEntries(rowCount);
  for (let row: u32 = 0; (row = confirmEntries(row, rowCount)) < rowCount; row++) {
    const entry = entryOf(load<u32>(8 * row, SPANS), load<u32>(8 * row, SPANS + 4));
    store<u32>(4 * row, entry, CODES);
  }
  const count = giveCodes(rowCount);
  describeWords(count);
  return count;
}

function findSpans(rowCount: u32, field: u32, hasValues: bool): void {
  for (let row: u32 = 0; row < rowCount; row++) {
    const hasValue = hasValues && !isNaN(load<f64>(8 * row, VALUES));
    store<u64>(8 * row, hasValue ? 0 : boundsOf(row, field), SPANS);
    store<u32>(4 * row, 0, CODES);
  }
}

/** An ordinary word leaves its print in VALUES, an empty span, and the entry with the id 0. */
function printSpans(rowCount: u32): void {
  for (let row: u32 = 0; row < rowCount; row++) {
    const print = ordinaryPrint(load<u32>(8 * row, SPANS), load<u32>(8 * row, SPANS + 4));
    if (print < 0) continue;
    store<f64>(8 * row, print, VALUES);
    store<u64>(8 * row, 0, SPANS);
    store<u32>(4 * row, POOL, CODES);
  }
}

function hashSpans(rowCount: u32): void {
  for (let row: u32 = 0; row < rowCount; row++) {
    const start = load<u32>(8 * row, SPANS);
    const end = load<u32>(8 * row, SPANS + 4);
    store<u32>(4 * row, start === end ? 0 : inline.always(hashOf(start, end)), HASHES);
  }
}

/** By the tags of four slots. */
function guessEntries(rowCount: u32): void {
  for (let row: u32 = 0; row < rowCount; row++) {
    const hash = load<u32>(4 * row, HASHES);
    if (hash === 0) continue;
    const slot = slotOf(hash);
    const tags = i32x4.shl(
      v128.xor(v128.load(4 * slot, SLOTS), v128.load32_splat(4 * row, HASHES)),
      21,
    );
    const found = i32x4.bitmask(i32x4.eq(tags, i32x4.splat(0)));
    store<u32>(4 * row, entryAt(slot + ctz(found | 8)), CODES);
  }
}

/** Brings them into the cache, for which WebAssembly has no instruction. */
function fetchEntries(rowCount: u32): void {
  let sum: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) sum += load<u32>(load<u32>(4 * row, CODES));
  store<u32>(HASHES, sum);
}

/** Returns the first row whose guess was wrong. */
function confirmEntries(row: u32, rowCount: u32): u32 {
  for (; row < rowCount; row++) {
    const start = load<u32>(8 * row, SPANS);
    const end = load<u32>(8 * row, SPANS + 4);
    if (start !== end && !inline.always(holds(load<u32>(4 * row, CODES), start, end))) break;
  }
  return row;
}

function holds(entry: u32, start: u32, end: u32): bool {
  if (load<u32>(entry, SIZE) >> 2 !== end - start) return false;
  let unlike = v128.xor(pieceAt(start, end), v128.load(entry, TEXT));
  for (let at = start + 16; at < end; at += 16)
    unlike = v128.or(unlike, v128.xor(pieceAt(at, end), v128.load(entry + at - start, TEXT)));
  return !v128.any_true(unlike);
}

/** Turns the entries in CODES into codes, and returns how many there are. */
function giveCodes(rowCount: u32): u32 {
  const first = firstMark;
  let count: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    const entry = load<u32>(4 * row, CODES);
    let code: u32 = -1;
    if (entry !== 0) {
      const known = load<u32>(entry, MARK) - first;
      const isNew = (<u32>(known >= count)) | (<u32>(entry === POOL));
      code = known ^ ((known ^ count) & (0 - isNew));
      store<u32>(entry, first + code, MARK);
      store<u32>(4 * count, row, FIRST_ROWS);
      store<u32>(4 * count, (entry - POOL) >> ID_SHIFT, IDS);
      count += isNew;
    }
    store<u32>(4 * row, code, CODES);
  }
  firstMark += count;
  memory.fill(COUNTS - 4, 0, 4 * count + 4);
  for (let row: u32 = 0; row < rowCount; row++) {
    const place = COUNTS + 4 * load<u32>(4 * row, CODES); // empty rows land in the gap before it
    store<u32>(place, load<u32>(place) + 1);
  }
  filled = rowCount - load<u32>(COUNTS - 4);
  return count;
}

function describeWords(count: u32): void {
  let others: u32 = 0;
  for (let code: u32 = 0; code < count; code++) {
    const place = load<u32>(4 * code, IDS) << ID_SHIFT;
    const kind = place ? load<u32>(place, POOL + SIZE) & 3 : ORDINARY;
    const print = place ? POOL + place + PRINT : VALUES + 8 * load<u32>(4 * code, FIRST_ROWS);
    store<f64>(8 * code, load<f64>(print), PRINTS);
    store<u8>(code, kind, KINDS);
    store<u32>(4 * others, code, OTHERS);
    others += <u32>(kind !== ORDINARY);
  }
  otherCount = others;
}

function entryOf(start: u32, end: u32): u32 {
  const hash = hashOf(start, end);
  let slot = slotOf(hash);
  for (; load<u32>(4 * slot, SLOTS) !== 0; slot = (slot + 1) & (slotCount - 1)) {
    const hasTag = ((load<u32>(4 * slot, SLOTS) ^ hash) & TAG) === 0;
    if (hasTag && holds(entryAt(slot), start, end)) return entryAt(slot);
  }
  store<u32>(4 * slot, (used << 7) | (hash & TAG), SLOTS);
  return addEntry(start, end);
}

function addEntry(start: u32, end: u32): u32 {
  const entry = POOL + used;
  for (let at = start; at < end; at += 16) v128.store(entry + at - start, pieceAt(at, end), TEXT);
  used += roomFor(end - start);
  const print = ordinaryPrint(start, end);
  store<f64>(entry, print, PRINT);
  store<u32>(entry, 4 * (end - start) + <u32>(print >= 0), SIZE);
  store<u32>(entry, 0, MARK);
  if (++entryCount > slotCount >> 1) addSlots();
  return entry;
}
