// Each different field gets an entry, which outlasts its block, so that it is examined only once.
import { boundsOf, BYTES, CELLS, CODES, COUNTS, FIRST_ROWS, IDS, KINDS, OTHERS } from "./layout";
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
const CACHED_ENTRIES: u32 = 4096;
const MOST_KEPT: u32 = 100000;
const FIRST_ENTRY: u32 = 32;

/** So many rows are looked up at a time, which keeps what they touch in the nearest cache. */
const STRIP: u32 = 256;
/** The offsets in a cell, after its first 16 bytes of text. */
const START = 16;
const END = 20;
const ROW = 24;
const ENTRY = 28;
const CELL: u32 = 32;

/** Of the pool. */
export let used = FIRST_ENTRY;
export let entryCount: u32 = 0;
/** Of the last column: how many codes are in OTHERS and NEWS, and how many rows have a word. */
export let otherCount: u32 = 0;
export let newsCount: u32 = 0;
export let filled: u32 = 0;
let codeCount: u32 = 0;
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
    const hash = hashOf(pieceAt(start, start + length), start, start + length);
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

/** `first` is the first piece of the text. */
function hashOf(first: v128, start: u32, end: u32): u32 {
  let hash = mixed(end - start, first);
  if (end - start > 16)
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
  memory.fill(CODES, 255, 4 * rowCount);
  codeCount = filled = otherCount = newsCount = 0;
  for (let first: u32 = 0; first < rowCount; first += STRIP) {
    const last = listCells(first, min(first + STRIP, rowCount), field, hasValues);
    filled += (last - CELLS) / CELL;
    if (!areUnique) guessEntries(last);
    for (let cell = CELLS; cell < last; cell += CELL) {
      if (!areUnique && (cell = codeGuessed(cell, last, field)) === last) break;
      const start = load<u32>(cell, START);
      const end = load<u32>(cell, END);
      const row = load<u32>(cell, ROW);
      const print = areUnique ? ordinaryPrint(start, end, PRINTS + 8 * row) : -1;
      if (print >= 0) store<u32>(4 * row, addCode(0, row, print, ORDINARY, true), CODES);
      else giveCode(entryOf(start, end, field), row, field, firstMark);
    }
  }
  firstMark += codeCount;
  return codeCount;
}

/** Gives each row that has a word a cell, with the hash in ENTRY. Returns where the cells end. */
function listCells(row: u32, last: u32, field: u32, hasValues: bool): u32 {
  let cell = CELLS;
  for (; row < last; row++) {
    if (hasValues) if (load<f64>(8 * row, VALUES) === load<f64>(8 * row, VALUES)) continue;
    const bounds = boundsOf(row, field);
    const start = <u32>bounds;
    const end = <u32>(bounds >> 32);
    const piece = pieceAt(start, end);
    v128.store(cell, piece);
    store<u64>(cell, bounds, START);
    store<u32>(cell, row, ROW);
    store<u32>(cell, inline.always(hashOf(piece, start, end)), ENTRY);
    cell = select<u32>(cell + CELL, cell, start !== end);
  }
  return cell;
}

/** Takes the likeliest of the four slots where each search begins, with no branch to wait for. */
function guessEntries(last: u32): void {
  const mask = slotCount - 4;
  for (let cell = CELLS; cell < last; cell += CELL) {
    const slot = (load<u32>(cell, ENTRY) >> 11) & mask;
    const unlike = v128.xor(v128.load(4 * slot, SLOTS), v128.load32_splat(cell, ENTRY));
    const alike = i32x4.bitmask(i32x4.eq(i32x4.shl(unlike, 21), i32x4.splat(0)));
    store<u32>(cell, entryAt(slot + ctz(alike | 8)), ENTRY);
  }
  // Of no use but to fetch the entries side by side.
  if (entryCount > CACHED_ENTRIES)
    for (let cell = CELLS; cell < last; cell += CELL)
      store<u32>(last, load<u32>(load<u32>(cell, ENTRY)));
}

/** Gives codes up to the first cell whose guess is wrong, which it returns. */
function codeGuessed(cell: u32, last: u32, field: u32): u32 {
  const first = firstMark;
  for (; cell < last; cell += CELL) {
    const entry = load<u32>(cell, ENTRY);
    const start = load<u32>(cell, START);
    const end = load<u32>(cell, END);
    if (lengthOf(entry) !== end - start) break;
    if (v128.any_true(v128.xor(v128.load(cell), v128.load(entry, TEXT)))) break;
    if (end - start > 16) if (!inline.always(holds(entry, start, end, 16))) break;
    inline.always(giveCode(entry, load<u32>(cell, ROW), field, first));
  }
  return cell;
}

function giveCode(entry: u32, row: u32, field: u32, first: u32): void {
  let code = load<u32>(entry, MARK) - first;
  if (<i32>code >= 0) store<u32>(4 * code, load<u32>(4 * code, COUNTS) + 1, COUNTS);
  else {
    const size = load<u32>(entry, SIZE);
    const isOwn = size >> 23 === field && field < LATER_FIELDS;
    const isNews = !isOwn || entry - POOL >= usedBeforeBlock;
    const print = load<f64>(entry, PRINT);
    code = inline.always(addCode((entry - POOL) >> ID_SHIFT, row, print, size & 3, isNews));
    store<u32>(entry, first + code, MARK);
  }
  store<u32>(4 * row, code, CODES);
}

function addCode(id: u32, row: u32, print: f64, kind: u32, isNews: bool): u32 {
  const code = codeCount++;
  store<u32>(4 * code, 1, COUNTS);
  store<u32>(4 * code, row, FIRST_ROWS);
  store<u32>(4 * code, id, IDS);
  store<f64>(8 * code, print, PRINTS);
  store<u8>(code, kind, KINDS);
  if (kind !== ORDINARY) store<u32>(4 * otherCount++, code, OTHERS);
  if (isNews) store<u32>(4 * newsCount++, code, NEWS);
  return code;
}

/** Compares the text from byte `from` on. */
function holds(entry: u32, start: u32, end: u32, from: u32): bool {
  for (; start + from < end; from += 16)
    if (v128.any_true(v128.xor(pieceAt(start + from, end), v128.load(entry + from, TEXT))))
      return false;
  return true;
}

function entryOf(start: u32, end: u32, field: u32): u32 {
  const hash = hashOf(pieceAt(start, end), start, end);
  let slot = slotOf(hash);
  for (; load<u32>(4 * slot, SLOTS) !== 0; slot = (slot + 1) & (slotCount - 1)) {
    const hasTag = ((load<u32>(4 * slot, SLOTS) ^ hash) & TAG) === 0;
    const entry = entryAt(slot);
    if (hasTag && lengthOf(entry) === end - start && holds(entry, start, end, 0)) return entry;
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
