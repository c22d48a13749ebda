// Each different field gets an entry, which outlasts its block, so that it is examined only once.
import { boundsOf, BYTES, CODES, COUNTS, FIRST_ROWS, IDS, KINDS, OTHERS } from "./layout";
import { NEWS, pieceAt, POOL, PRINTS, SLOTS, VALUES } from "./layout";
import { ordinaryPrint, printRows } from "./ordinary";

/** The offsets in an entry, which kernels.ts reads too. */
const PRINT = 0;
/** From the top: 9 bits for the field that brought the word, 21 for its length, 2 for its kind. */
const SIZE = 8;
/** `firstMark` plus the code that the word got when it was last met. */
const MARK = 12;
/** Filled up with zeros to a multiple of 16 bytes. */
const TEXT = 16;
/** Entries start at multiples of 32 bytes, which are counted by their id. */
const ID_SHIFT = 5;
const ORDINARY: u32 = 1;
const LATER_FIELDS: u32 = 511;

/** A slot is an entry's place in the pool above these bits of its hash. */
const TAG: u32 = 2047;
const MOST_KEPT: u32 = 100000;
const FIRST_ENTRY: u32 = 32;

/** Of the pool. */
export let used = FIRST_ENTRY;
export let entryCount: u32 = 0;
/** Of the last column: how many codes are in OTHERS and NEWS, and how many rows have a word. */
export let otherCount: u32 = 0;
export let newsCount: u32 = 0;
export let filled: u32 = 0;
let firstMark: u32 = 1;
let usedBeforeBlock = FIRST_ENTRY;
/** As few slots as will do, for the sake of the cache. */
let slotCount: u32 = 1 << 12;

/** Call it between blocks. True if it forgot all words. */
export function makeRoom(): bool {
  usedBeforeBlock = used;
  if (entryCount < MOST_KEPT && used < 1 << 23 && firstMark < 1 << 30) return false;
  memory.fill(SLOTS, 0, 4 * slotCount);
  used = usedBeforeBlock = FIRST_ENTRY;
  entryCount = 0;
  firstMark = 1;
  return true;
}

function addSlots(): void {
  memory.fill(SLOTS, 0, 4 * (slotCount *= 2));
  for (let place = FIRST_ENTRY; place < used;) {
    const start = POOL + place + TEXT - BYTES;
    const length = lengthOf(POOL + place);
    const hash = hashOf(start, start + length);
    let slot = slotOf(hash);
    while (load<u32>(4 * slot, SLOTS) !== 0) slot = (slot + 1) & (slotCount - 1);
    store<u32>(4 * slot, (place << 7) | (hash & TAG), SLOTS);
    place += roomFor(length);
  }
}

function lengthOf(entry: u32): u32 {
  return (load<u32>(entry, SIZE) << 9) >> 11;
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
 * With `areUnique`, ordinary ones are not looked up: each gets a code of its own, and the id 0.
 */
export function readWords(rowCount: u32, field: u32, hasValues: bool, areUnique: bool): u32 {
  if (areUnique) printRows(rowCount, field);
  // With no branch that is hard to predict among the look-ups, their misses of the cache overlap.
  for (let row: u32 = 0; row < rowCount; row++) {
    if (!areUnique && (row = findKnown(row, rowCount, field, hasValues)) === rowCount) break;
    const bounds = wordAt(row, field, hasValues);
    const start = <u32>bounds;
    const end = <u32>(bounds >> 32);
    const print = areUnique && start !== end ? ordinaryPrint(start, end, PRINTS + 8 * row) : -1;
    if (print >= 0) store<f64>(8 * row, print, VALUES);
    store<u32>(4 * row, print >= 0 ? POOL : start === end ? 0 : entryOf(start, end, field), CODES);
  }
  const count = giveCodes(rowCount);
  describeWords(count, field);
  return count;
}

/** Returns the first row whose word is not in the four slots where its search begins. */
function findKnown(row: u32, rowCount: u32, field: u32, hasValues: bool): u32 {
  for (; row < rowCount; row++) {
    const bounds = wordAt(row, field, hasValues);
    const start = <u32>bounds;
    const end = <u32>(bounds >> 32);
    if (start === end) {
      store<u32>(4 * row, 0, CODES);
      continue;
    }
    const hash = inline.always(hashOf(start, end));
    const slot = slotOf(hash);
    const tags = i32x4.shl(v128.xor(v128.load(4 * slot, SLOTS), i32x4.splat(hash)), 21);
    const entry = entryAt(slot + ctz(i32x4.bitmask(i32x4.eq(tags, i32x4.splat(0))) | 8));
    if (!inline.always(holds(entry, start, end))) break;
    store<u32>(4 * row, entry, CODES);
  }
  return row;
}

function wordAt(row: u32, field: u32, hasValues: bool): u64 {
  return hasValues && !isNaN(load<f64>(8 * row, VALUES)) ? 0 : boundsOf(row, field);
}

/** Turns the entries in CODES into codes, and returns how many there are. */
function giveCodes(rowCount: u32): u32 {
  const first = firstMark;
  let count: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    const entry = load<u32>(4 * row, CODES);
    let code: u32 = -1;
    if (entry !== 0) {
      code = load<u32>(entry, MARK) - first;
      if (code >= count) {
        code = count++;
        if (entry !== POOL) store<u32>(entry, first + code, MARK);
        store<u32>(4 * code, row, FIRST_ROWS);
        store<u32>(4 * code, (entry - POOL) >> ID_SHIFT, IDS);
      }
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

function holds(entry: u32, start: u32, end: u32): bool {
  if (lengthOf(entry) !== end - start) return false;
  let unlike = v128.xor(pieceAt(start, end), v128.load(entry, TEXT));
  for (let at = start + 16; at < end; at += 16)
    unlike = v128.or(unlike, v128.xor(pieceAt(at, end), v128.load(entry + at - start, TEXT)));
  return !v128.any_true(unlike);
}

function describeWords(count: u32, field: u32): void {
  let news: u32 = 0;
  let others: u32 = 0;
  for (let code: u32 = 0; code < count; code++) {
    const place = load<u32>(4 * code, IDS) << ID_SHIFT;
    const size = place ? load<u32>(place, POOL + SIZE) : ORDINARY;
    const kind = size & 3;
    const print = place ? POOL + place + PRINT : VALUES + 8 * load<u32>(4 * code, FIRST_ROWS);
    store<f64>(8 * code, load<f64>(print), PRINTS);
    store<u8>(code, kind, KINDS);
    if (kind !== ORDINARY) store<u32>(4 * others++, code, OTHERS);
    const isOwn = size >> 23 === field && field < LATER_FIELDS;
    if (!place || place >= usedBeforeBlock || !isOwn) store<u32>(4 * news++, code, NEWS);
  }
  otherCount = others;
  newsCount = news;
}

function entryOf(start: u32, end: u32, field: u32): u32 {
  const hash = hashOf(start, end);
  let slot = slotOf(hash);
  for (; load<u32>(4 * slot, SLOTS) !== 0; slot = (slot + 1) & (slotCount - 1)) {
    const hasTag = ((load<u32>(4 * slot, SLOTS) ^ hash) & TAG) === 0;
    if (hasTag && holds(entryAt(slot), start, end)) return entryAt(slot);
  }
  store<u32>(4 * slot, (used << 7) | (hash & TAG), SLOTS);
  return addEntry(start, end, min(field, LATER_FIELDS));
}

function addEntry(start: u32, end: u32, field: u32): u32 {
  const entry = POOL + used;
  for (let at = start; at < end; at += 16) v128.store(entry + at - start, pieceAt(at, end), TEXT);
  used += roomFor(end - start);
  const print = ordinaryPrint(start, end, 0);
  store<f64>(entry, print, PRINT);
  store<u32>(entry, (field << 23) + 4 * (end - start) + <u32>(print >= 0), SIZE);
  store<u32>(entry, 0, MARK);
  if (++entryCount > slotCount >> 1) addSlots();
  return entry;
}
