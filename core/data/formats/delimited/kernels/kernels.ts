// WebAssembly for the bulk of a large file. It gives just what tokenizer.ts and byteBlock.ts give.
import { isOrdinary } from "../../../read/evidence";
import {
  type Block,
  emptyRawColumn,
  ORDINARY,
  type RawColumn,
  type Shortcut,
  type Sifted,
} from "../../../read/sheet";
import { fingerprint } from "../../../values/words";
import { cellText } from "../cellText";
import { BUILD } from "../generated/build";
import { readPlainDate, readPlainNumber } from "../plainValues";
import type { Splitter, Tokenizer } from "../tokenizer";
import { fillTrie } from "./vocabulary";

// prettier-ignore
type Global =
  | "MOST_BYTES" | "MOST_BOUNDS" | "MOST_RECORDS" | "TRIE" | "BYTES" | "BOUNDS"
  | "FIRST_BOUND" | "LINES" | "OFFSETS" | "RECORDS" | "VALUES" | "CODES" | "COUNTS" | "FIRST_ROWS"
  | "IDS" | "OTHERS" | "NEWS" | "newsCount" | "otherCount" | "filled" | "POOL" | "used" | "PRINTS" | "KINDS" | "END" | "converted" | "marked" | "ambiguous" | "zoned" | "entryCount";

/** Those of assembly/, where each is documented. */
interface Exports extends Record<Global, { value: number }> {
  memory: WebAssembly.Memory;
  split: Splitter["split"];
  skipOrdinary: Splitter["skipOrdinary"];
  prepare(): void;
  makeRoom(): boolean;
  readValues(
    rowCount: number,
    field: number,
    reads: number,
    longest: number,
    hasExceptions: boolean,
  ): void;
  readWords(rowCount: number, field: number, hasValues: boolean, areUnique: boolean): number;
}

/** An entry of assembly/words.ts, in 32-bit numbers. */
const [SIZE, TEXT, PER_ID] = [2, 4, 8];
/** The other kinds of word. One that the kernel is unsure of is judged when it comes again. */
const [UNSURE, SEEN, TELLING] = [0, 2, 3];

const MOST_NOVELTIES = 200_000;

let compiled: WebAssembly.Module | undefined;

export class Kernels {
  private readonly exports: Exports;
  private readonly splitter: Splitter;
  private readonly bytes: Uint8Array<ArrayBuffer>;
  private readonly integers: Int32Array;
  private readonly doubles: Float64Array;
  private readonly pool: number;
  private shortcut: Shortcut = { reads: "nothing", except: [] };
  /** By the id of an entry. */
  private texts: (string | undefined)[] = [];
  private notes: unknown[] = [];
  /** Holds what is lent for the length of a block. New arrays would keep the collector busy. */
  private scratch = new Uint8Array(0);
  private lent = 0;
  private blockCount = 0;
  /** By field: how many rows brought a new ordinary word, and the block from which none is kept. */
  private readonly pasts: { rows: number; novelties: number; uniqueFrom: number }[] = [];

  /** Undefined for a rare separator, or where a cap on address space leaves no room for WebAssembly. */
  static speedUp(tokens: Tokenizer, delimiter: string): Kernels | undefined {
    try {
      return ",;|\t".includes(delimiter) ? new Kernels(tokens) : undefined;
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private constructor(private readonly tokens: Tokenizer) {
    const readUnusual = (start: number, end: number, row: number): number => {
      const { reads } = this.shortcut;
      return reads === "dates"
        ? readPlainDate(tokens.bytes, start, end, values, row)
        : readPlainNumber(tokens.bytes, start, end, reads.charCodeAt(0), values, row);
    };
    const isExcepted = (value: number): boolean => this.shortcut.except.includes(value);
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(BUILD), (byte) => byte.charCodeAt(0)));
    const instance = new WebAssembly.Instance(compiled, { exports: { readUnusual, isExcepted } });
    const exports = (this.exports = instance.exports as unknown as Exports);
    exports.memory.grow(exports.END.value >> 16);
    const { buffer } = exports.memory;
    this.bytes = new Uint8Array(buffer);
    this.integers = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
    const values = new Float64Array(buffer, exports.VALUES.value);
    this.pool = exports.POOL.value >> 2;
    exports.prepare();
    fillTrie(new Uint16Array(buffer, exports.TRIE.value));
    this.splitter = {
      bytes: new Uint8Array(buffer, exports.BYTES.value, exports.MOST_BYTES.value),
      bounds: this.list("BOUNDS", exports.MOST_BOUNDS.value),
      firstBound: this.list("FIRST_BOUND", exports.MOST_RECORDS.value),
      lines: this.list("LINES", exports.MOST_RECORDS.value),
      offsets: this.list("OFFSETS", exports.MOST_RECORDS.value),
      split: exports.split,
      skipOrdinary: exports.skipOrdinary,
    };
    tokens.moveTo(this.splitter);
  }

  /** As `byteBlock`. Undefined once the rows have outgrown the kernels' memory. */
  block(records: Int32Array): Block | undefined {
    this.blockCount++;
    if (!this.tokens.splitter) return undefined;
    if (this.exports.makeRoom()) [this.texts, this.notes] = [[], []];
    this.lent = 0;
    this.list("RECORDS", records.length).set(records);
    const { lines: all } = this.splitter;
    const [first, end] = [records[0], records[0] + records.length];
    const lines =
      records.at(-1) === end - 1
        ? all.slice(first, end)
        : pick(all, records, new Int32Array(records.length));
    return { lines, column: (field, shortcut) => this.column(records, field, shortcut) };
  }

  private list(name: Global, length: number): Int32Array<ArrayBuffer> {
    return new Int32Array(this.bytes.buffer, this.exports[name].value, length);
  }

  private lend<List>(
    Type: {
      new (buffer: ArrayBuffer, at: number, length: number): List;
      BYTES_PER_ELEMENT: number;
    },
    name: Global,
    length: number,
  ): List {
    const [start, size] = [this.exports[name].value, length * Type.BYTES_PER_ELEMENT];
    if (this.lent + size > this.scratch.length)
      [this.scratch, this.lent] = [new Uint8Array(2 * (this.lent + size)), 0];
    const at = this.lent;
    this.lent += (size + 7) & ~7;
    this.scratch.set(this.bytes.subarray(start, start + size), at);
    return new Type(this.scratch.buffer, at, length);
  }

  private column(records: Int32Array, field: number, shortcut: Shortcut): RawColumn {
    const { exports } = this;
    const { reads, longest = 2 ** 30, except } = (this.shortcut = shortcut);
    const raw = emptyRawColumn(0, shortcut);
    if (reads !== "nothing") {
      exports.readValues(records.length, field, reads.charCodeAt(0), longest, except.length > 0);
      raw.values = new Float64Array(
        this.bytes.buffer,
        exports.VALUES.value,
        records.length,
      ).slice();
      raw.converted = exports.converted.value;
      raw.marked = exports.marked.value;
      raw.ambiguous = exports.ambiguous.value;
      raw.zoned = exports.zoned.value > 0;
    }
    return raw.converted < records.length ? this.withWords(raw, records, field) : raw;
  }

  private withWords(raw: RawColumn, records: Int32Array, field: number): RawColumn {
    const { exports, blockCount, tokens } = this;
    const past = (this.pasts[field] ??= { rows: 0, novelties: 0, uniqueFrom: Infinity });
    const areUnique = blockCount >= past.uniqueFrom;
    const known = exports.entryCount.value;
    const count = exports.readWords(records.length, field, raw.values.length > 0, areUnique);
    if (count === 0) return raw;
    // Arrays with holes would be slow.
    for (let id = this.texts.length, end = exports.used.value >> 5; id <= end; id++)
      this.texts[id] = this.notes[id] = undefined;
    const ids = this.lend(Int32Array, "IDS", count);
    const firstRows = this.lend(Int32Array, "FIRST_ROWS", count);
    const word = (code: number): string => {
      if (blockCount !== this.blockCount) throw new Error("A block was read after the next one.");
      return ids[code] ? this.textOf(ids[code]) : tokens.cell(records[firstRows[code]], field);
    };
    const kinds = this.lend(Uint8Array, "KINDS", count);
    const prints = this.lend(Float64Array, "PRINTS", count);
    const unsure = this.examine(ids, kinds, prints);
    const others = Array.from(this.list("OTHERS", exports.otherCount.value)).filter(
      (code) => kinds[code] !== ORDINARY,
    );
    past.rows += records.length;
    past.novelties += exports.entryCount.value - known - unsure;
    if (!areUnique && past.novelties > Math.min(MOST_NOVELTIES, 10_000 + 0.8 * past.rows))
      past.uniqueFrom = blockCount + 1;
    for (const print of this.shortcut.missing?.map(fingerprint) ?? [])
      for (let code = -1; (code = prints.indexOf(print, code + 1)) >= 0;) {
        if (kinds[code] === ORDINARY) others.push(code);
        kinds[code] = TELLING;
      }
    others.sort((a, b) => a - b);
    const kept = areUnique ? undefined : { ids, notes: this.notes };
    const news = this.lend(Int32Array, "NEWS", exports.newsCount.value);
    const takeNews = (): Float64Array =>
      news.length === count ? prints.slice() : pick(prints, news, new Float64Array(news.length));
    const sifted = { kinds, others, filled: exports.filled.value, prints, takeNews, word, kept };
    const codes = this.lend(Int32Array, "CODES", records.length);
    return new SiftedColumn(raw, codes, this.lend(Int32Array, "COUNTS", count), firstRows, sifted);
  }

  /** Returns how many new words the kernel was unsure of. */
  private examine(ids: Int32Array, kinds: Uint8Array, prints: Float64Array): number {
    let unsure = 0;
    for (const code of this.list("OTHERS", this.exports.otherCount.value)) {
      if (kinds[code] === TELLING) continue;
      const entry = this.pool + PER_ID * ids[code];
      const text = this.textOf(ids[code]);
      if (kinds[code] === UNSURE) prints[code] = this.doubles[entry / 2] = fingerprint(text);
      unsure += +(kinds[code] === UNSURE);
      const kind = kinds[code] === UNSURE ? SEEN : isOrdinary(text) ? ORDINARY : TELLING;
      this.integers[entry + SIZE] += kind - kinds[code];
      kinds[code] = kind;
    }
    return unsure;
  }

  private textOf(id: number): string {
    const entry = this.pool + PER_ID * id;
    const start = 4 * (entry + TEXT);
    const end = start + ((this.integers[entry + SIZE] << 9) >>> 11);
    return (this.texts[id] ??= cellText(this.tokens.decode(this.bytes, start, end)));
  }
}

function pick<List extends Int32Array | Float64Array>(
  items: List,
  places: Int32Array,
  picked: List,
): List {
  for (let at = 0; at < picked.length; at++) picked[at] = items[places[at]];
  return picked;
}

class SiftedColumn implements RawColumn {
  values: Float64Array;
  converted: number;
  marked: number;
  ambiguous: number;
  zoned?: boolean;
  private made?: string[];

  constructor(
    raw: RawColumn,
    readonly codes: Int32Array,
    readonly counts: Int32Array,
    readonly firstRows: Int32Array,
    readonly sifted: Sifted,
  ) {
    ({ values: this.values, converted: this.converted, marked: this.marked } = raw);
    ({ ambiguous: this.ambiguous, zoned: this.zoned } = raw);
  }

  get words(): string[] {
    return (this.made ??= Array.from(this.counts, (_, code) => this.sifted.word(code)));
  }
}
