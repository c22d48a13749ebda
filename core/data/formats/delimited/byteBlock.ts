import {
  addWord,
  type Block,
  emptyRawColumn,
  putWord,
  type NewColumn,
  type RawColumn,
  type Shortcut,
} from "../../read/sheet";
import { cellText } from "./cellText";
import { NOT_PLAIN, readPlainDate, readPlainNumber } from "./plainValues";
import type { Tokenizer } from "./tokenizer";

const ZULU = 90;
const ZERO = 48;
const SPACE = 32;
const QUOTE = 34;

/** The given records of a tokenizer as a block. */
export function byteBlock(tokens: Tokenizer, records: Int32Array): Block {
  const lines = new Int32Array(records.length);
  const firsts = new Int32Array(records.length);
  const ends = new Int32Array(records.length);
  locate(tokens, records, lines, firsts, ends);
  return { lines, column: (index, shortcut) => readColumn(tokens, firsts, ends, index, shortcut) };
}

function locate(
  tokens: Tokenizer,
  records: Int32Array,
  lines: Int32Array,
  firsts: Int32Array,
  ends: Int32Array,
): void {
  const { firstBound } = tokens;
  for (let row = 0; row < records.length; row++) {
    lines[row] = tokens.line(records[row]);
    firsts[row] = firstBound[records[row]];
    ends[row] = firstBound[records[row] + 1];
  }
}

function readColumn(
  tokens: Tokenizer,
  firsts: Int32Array,
  ends: Int32Array,
  index: number,
  shortcut: Shortcut,
): RawColumn {
  const { bytes, bounds } = tokens;
  const rowCount = firsts.length;
  const raw = emptyRawColumn(rowCount, shortcut);
  const { values } = raw;
  const { reads, longest = Infinity, except } = shortcut;
  const readsValues = reads !== "nothing";
  const readsDates = reads === "dates";
  const mark = reads.charCodeAt(0);
  let words: WordTable | undefined;
  // 3.10 is left as a word, until a value such as 3.05 or 3.75 shows that these are no versions.
  let mayBeVersions = reads === ".";
  let converted = 0;
  let marked = 0;
  let ambiguous = 0;
  for (let row = 0; row < rowCount; row++) {
    const bound = firsts[row] + 2 * index;
    const start = bound < ends[row] ? bounds[bound] : 0;
    const end = bound < ends[row] ? bounds[bound + 1] : 0;
    if (readsValues) {
      let from = start;
      let to = end;
      if (bytes[from] <= QUOTE) {
        while (from < to && bytes[from] === SPACE) from++;
        if (to - from > 2 && bytes[from] === QUOTE && bytes[to - 1] === QUOTE) {
          from++;
          to--;
        }
      }
      while (to > from && bytes[to - 1] === SPACE) to--;
      let shape = readsDates
        ? readPlainDate(bytes, from, to, values, row)
        : readPlainNumber(bytes, from, to, mark, values, row);
      if (to - from > longest) shape = NOT_PLAIN;
      if (mayBeVersions && shape > 0 && bytes[to - 2] !== mark) {
        if (bytes[to - 3] === mark && bytes[to - 1] === ZERO) shape = NOT_PLAIN;
        mayBeVersions = bytes[to - 3] === mark && bytes[to - 2] > ZERO && bytes[to - 2] <= ZERO + 3;
      }
      if (shape !== NOT_PLAIN && (except.length === 0 || !except.includes(values[row]))) {
        converted++;
        if (readsDates && bytes[to - 1] === ZULU) raw.zoned = true;
        marked += shape & 1;
        ambiguous += shape >> 1;
        continue;
      }
      values[row] = NaN;
    }
    if (start === end) continue;
    words ??= new WordTable(tokens, raw);
    putWord(raw, rowCount, row, words.codeOf(start, end, row));
  }
  return Object.assign(raw, { converted, marked, ambiguous });
}

/** Finds a field among those already seen by its bytes, so that each is decoded only once. */
class WordTable {
  /** Open addressing. A slot is a code plus one, a hash, and the start and end of the bytes. */
  private slots = new Int32Array(4 * 64);

  constructor(
    private readonly tokens: Tokenizer,
    private readonly raw: NewColumn,
  ) {}

  codeOf(start: number, end: number, row: number): number {
    const { slots, raw } = this;
    const { bytes } = this.tokens;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;
    const mask = slots.length - 1;
    let slot = (hash << 2) & mask;
    for (; slots[slot] !== 0; slot = (slot + 4) & mask) {
      if (slots[slot + 1] !== hash || slots[slot + 3] - slots[slot + 2] !== end - start) continue;
      const offset = slots[slot + 2] - start;
      let at = start;
      while (at < end && bytes[at] === bytes[at + offset]) at++;
      if (at === end) return slots[slot] - 1;
    }
    const code = addWord(raw, cellText(this.tokens.decode(bytes, start, end)), row);
    slots[slot] = code + 1;
    slots[slot + 1] = hash;
    slots[slot + 2] = start;
    slots[slot + 3] = end;
    if (8 * code > slots.length) this.grow();
    return code;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 4));
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 2) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 4) & (slots.length - 1);
      for (let part = 0; part < 4; part++) slots[slot + part] = old[from + part];
    }
  }
}
