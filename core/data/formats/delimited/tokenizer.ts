import { ReckonError } from "../../../base";
import { checkColumnCount, LIMITS, pastLimit } from "../../read/limits";
import { textOf } from "../../read/text";
import type { Records } from "../grid/rowFilter";
import { cellText } from "./cellText";
import { areRows } from "./strayQuotes";

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const EQUALS = 61;
const BACKSLASH = 92;
const INCOMPLETE = -1;
const ROWS_AFTER_QUOTE = 3;
const MOST_STRAY_QUOTES = 1_000_000;

/** A quicker way through simple records, with arrays of its own. */
export interface Splitter {
  bytes: Uint8Array<ArrayBuffer>;
  bounds: Int32Array<ArrayBuffer>;
  firstBound: Int32Array<ArrayBuffer>;
  lines: Int32Array<ArrayBuffer>;
  offsets: Int32Array<ArrayBuffer>;
  /** Returns the first record that it leaves to the tokenizer. */
  split: (record: number, length: number, delimiter: number) => number;
  skipOrdinary: Tokenizer["skipOrdinary"];
}

/** Finds the records and fields of delimited text that arrives in pieces, without copying any. */
export class Tokenizer implements Records {
  bytes = new Uint8Array(0);
  /** The start and end of each field in `bytes`, quotes and spaces included. */
  bounds = new Int32Array(1024);
  /** Where each record's fields begin in `bounds`, and after the last where they end. */
  firstBound = new Int32Array(1024);
  count = 0;
  /** How many bytes are waiting or in use. */
  length = 0;
  /** The lines on which a value begins with a quote that opens nothing. */
  readonly strayQuotes = new Set<number>();
  /** Dropped when the text outgrows its arrays. */
  splitter: Splitter | undefined;
  /** The width of the last record that was discarded. */
  private widthBefore = 0;
  private isLast = false;
  private lines = new Int32Array(1024).fill(1);
  private offsets = new Int32Array(1024);
  /** The line ends inside the quoted fields of the record being read. */
  private innerLines = 0;
  private readonly delimiter: number;
  private readonly endsField = new Uint8Array(256);
  private readonly isPadding = new Uint8Array(256);

  /** A space as `delimiter` means runs of spaces and tabs. */
  constructor(
    delimiter: string,
    readonly decode = textOf,
    private readonly trustsQuotes = false,
    firstLine = 1,
  ) {
    this.lines[0] = firstLine;
    this.delimiter = delimiter.charCodeAt(0);
    for (const byte of [LF, CR, this.delimiter]) this.endsField[byte] = 1;
    if (this.delimiter === SPACE) this.endsField[TAB] = 1;
    for (const byte of [SPACE, TAB]) this.isPadding[byte] = 1 - this.endsField[byte];
  }

  /** Call it while no records are found. */
  moveTo(splitter: Splitter): void {
    if (this.length + 2 > splitter.bytes.length) return;
    splitter.bytes.set(this.bytes.subarray(0, this.length));
    splitter.lines[0] = this.lines[0];
    const { bytes, bounds, firstBound, lines, offsets } = splitter;
    Object.assign(this, { splitter, bytes, bounds, firstBound, lines, offsets });
  }

  append(chunk: Uint8Array): void {
    const needed = this.length + chunk.length + 2; // with room for a closing line end
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(Math.ceil(needed * 1.5));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
      this.splitter = undefined;
    }
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
  }

  /** Forgets the records before `record`. The rest are found again by the next `split`. */
  discard(record: number): void {
    this.widthBefore = this.widthAbove(record);
    this.bytes.copyWithin(0, this.offsets[record], this.length);
    this.length -= this.offsets[record];
    this.lines[0] = this.lines[record];
    this.offsets[0] = 0;
    this.count = 0;
  }

  /** Finds the complete records from `from` on, or `enough`. With `isLast`, the text ends here. */
  split(isLast: boolean, from = 0, enough = Infinity): void {
    const { bytes } = this;
    this.isLast = isLast;
    if (isLast && bytes[this.length - 1] === 0x1a) this.length--; // DOS's end-of-file mark
    if (isLast && this.length > 0 && bytes[this.length - 1] !== LF) bytes[this.length++] = LF;
    // A line end just past the text lets the inner loops run without a bounds test.
    bytes[this.length] = LF;
    for (this.count = from; this.offsets[this.count] < this.length; this.count++) {
      this.count = this.splitter?.split(this.count, this.length, this.delimiter) ?? this.count;
      if (this.offsets[this.count] >= this.length || this.count >= enough) return;
      if (this.count + 2 > this.lines.length) this.growRecords();
      const isComplete = this.splitRecord(this.count);
      const line = this.lines[this.count];
      if (
        this.bytesFrom(this.count) - (isComplete ? this.bytesFrom(this.count + 1) : 0) >
        LIMITS.rowBytes
      )
        throw pastLimit("rowBytes", "for one row", "Look for a quote that is never closed.", line);
      if (isComplete) continue;
      if (isLast) throw quoteError("A quote is opened but never closed.", line);
      return;
    }
  }

  bytesFrom(record: number): number {
    return this.length - this.offsets[record];
  }

  line(record: number): number {
    return this.lines[record];
  }

  width(record: number): number {
    return (this.firstBound[record + 1] - this.firstBound[record]) >> 1;
  }

  initial(record: number): number {
    const first = this.firstBound[record];
    let at = this.bounds[first];
    const end = this.bounds[first + 1];
    while (at < end && this.bytes[at] === SPACE) at++;
    if (this.bytes[at] === QUOTE && end - at > 2) at++;
    else if (this.bytes[at] === QUOTE && this.width(record) > 1) return 0;
    return at < end ? this.bytes[at] : 0;
  }

  skipOrdinary(record: number, end: number, width: number, initial: number): number {
    return this.splitter?.skipOrdinary(record, end, width, initial) ?? record;
  }

  /** `name` is ASCII, and begins with a letter or digit. */
  isUnlike(record: number, name: string): boolean {
    const { bytes, bounds } = this;
    for (let bound = this.firstBound[record]; bound < this.firstBound[record + 1]; bound += 2) {
      const marks = +(bytes[bounds[bound]] === QUOTE);
      const start = bounds[bound] + marks;
      const end = bounds[bound + 1] - marks;
      if (start === end) continue;
      if (start > end || !isSolid(bytes[start])) return false;
      if (bound > this.firstBound[record]) return true;
      let at = 0;
      while (at < name.length && bytes[start + at] === name.charCodeAt(at)) at++;
      return start + at >= end ? start + name.length > end : isSolid(bytes[start + at]);
    }
    return false;
  }

  isQuoted(record: number, field: number): boolean {
    return this.bytes[this.bounds[this.firstBound[record] + 2 * field]] === QUOTE;
  }

  cell(record: number, field: number): string {
    const at = this.firstBound[record] + 2 * field;
    return cellText(this.decode(this.bytes, this.bounds[at], this.bounds[at + 1]));
  }

  cells(record: number): string[] {
    const cells: string[] = [];
    while (cells.length < this.width(record)) cells.push(this.cell(record, cells.length));
    return cells;
  }

  /**
   * Like `split`, but a line with a faulty quote goes to `skip` and is left out. A quote that is
   * still open counts as faulty once the lines after it look like rows of `width` fields.
   */
  splitLeniently(isLast: boolean, width: number, skip: (error: ReckonError) => void): void {
    for (let from = 0; ; from = this.count) {
      try {
        this.split(isLast, from);
        if (!this.isFollowedByRows(width)) return;
        throw quoteError("A quote is opened but never closed.", this.lines[this.count]);
      } catch (error) {
        if (!(error instanceof ReckonError)) throw error;
        const rest = this.bytes.subarray(this.offsets[this.count], this.length);
        const end = rest.indexOf(rest.includes(LF) ? LF : CR);
        if (end < 0 && rest.length <= LIMITS.rowBytes) return; // until the line is complete
        if (end < 0) throw error;
        skip(error);
        this.offsets[this.count] += end + 1;
        this.lines[this.count]++;
      }
    }
  }

  private isFollowedByRows(width: number): boolean {
    let [rows, fields] = [0, -Infinity];
    for (let at = this.offsets[this.count]; at < this.length && rows < ROWS_AFTER_QUOTE; at++) {
      if (this.bytes[at] === LF) [rows, fields] = [fields >= width ? rows + 1 : 0, 1];
      else if (this.bytes[at] === this.delimiter) fields++;
    }
    return rows === ROWS_AFTER_QUOTE;
  }

  /** False if the record does not end within the text. */
  private splitRecord(record: number): boolean {
    const { bytes, endsField, isPadding, length } = this;
    const runsOfSpaces = this.delimiter === SPACE;
    const highestEnd = Math.max(this.delimiter, CR);
    let bounds = this.bounds;
    let at = this.offsets[record];
    let bound = this.firstBound[record];
    this.innerLines = 0;
    if (runsOfSpaces) at = this.skipSpaces(at);
    for (;;) {
      if (bound + 2 > bounds.length) bounds = this.growBounds(record);
      bounds[bound++] = at;
      let byte = bytes[at];
      if (byte <= QUOTE || byte === EQUALS) {
        while (isPadding[byte] === 1) byte = bytes[++at];
        if (byte === EQUALS && bytes[at + 1] === QUOTE) byte = bytes[++at];
        if (byte === QUOTE)
          at = this.skipQuoted(at, record, (bound - this.firstBound[record]) >> 1);
        if (at === INCOMPLETE) return false;
      }
      while ((byte = bytes[at]) > highestEnd || endsField[byte] === 0) at++;
      bounds[bound++] = at;
      if (runsOfSpaces) byte = bytes[(at = this.skipSpaces(at))];
      if (byte === LF || byte === CR) break;
      if (!runsOfSpaces) at++;
    }
    if (bytes[at] === CR && bytes[at + 1] === CR && bytes[at + 2] === LF) at++; // a doubled CR
    if (bytes[at] === CR && bytes[at + 1] === LF) at++;
    if (at >= length) return false;
    this.offsets[record + 1] = at + 1;
    this.firstBound[record + 1] = bound;
    this.lines[record + 1] = this.lines[record] + this.innerLines + 1;
    return true;
  }

  private skipSpaces(from: number): number {
    let at = from;
    while (this.bytes[at] === SPACE || this.bytes[at] === TAB) at++;
    return at;
  }

  /** The position after the closing quote. */
  private skipQuoted(opening: number, record: number, field: number): number {
    const { bytes, length, endsField, isPadding } = this;
    const { innerLines } = this;
    let spansFields = 0;
    let isFirstQuote = true;
    for (let at = opening + 1; at < length; at++) {
      const byte = bytes[at];
      if (byte !== QUOTE) {
        spansFields |= endsField[byte];
        if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.innerLines++;
        continue;
      }
      if (isFirstQuote && this.innerLines > innerLines) {
        const end = this.asStray(opening, at, record, field, innerLines);
        if (end !== undefined) return end;
      }
      isFirstQuote = false;
      let next = at + 1;
      if (bytes[next] === QUOTE) {
        const closesAfterEscape = bytes[at - 1] === BACKSLASH && endsField[bytes[next + 1]] === 1;
        if (closesAfterEscape && this.hasEscapedQuote(opening, at - 1)) return next + 1;
        at++;
        continue;
      }
      while (isPadding[bytes[next]] === 1) next++;
      if (endsField[bytes[next]] === 1) return next;
      if (bytes[at - 1] === BACKSLASH) continue;
      if (spansFields === 0) return next; // as in `"Big" Joe`, where the quotes are part of the text
      throw quoteError("Text follows a closing quote.", this.lines[record]);
    }
    // A quote that stands alone in its field, as a ditto mark does, needs no partner.
    const isAlone = isFirstQuote && endsField[bytes[opening + 1]] === 1;
    const hasSeenEnough = this.isLast || this.innerLines > ROWS_AFTER_QUOTE;
    return (
      (isAlone && hasSeenEnough && this.asStray(opening, -1, record, field, innerLines)) ||
      INCOMPLETE
    );
  }

  /**
   * The position after `opening`, if the lines from there to that of the next quote (−1 if there
   * is none) are rows like those above. A value of several lines does not look like that.
   */
  private asStray(
    opening: number,
    next: number,
    record: number,
    field: number,
    innerLines: number,
  ): number | undefined {
    const { bytes, length, delimiter } = this;
    const width = this.widthAbove(record);
    if (this.trustsQuotes || innerLines > 0 || width < 2 || delimiter === SPACE) return undefined;
    const endOfLine = (from: number): number => {
      let at = from;
      while (bytes[at] !== LF && bytes[at] !== CR) at++;
      return at;
    };
    // Most values of several lines are told by a count, without being decoded.
    let fields = field + 1;
    const firstEnd = endOfLine(opening);
    for (let at = opening; at < firstEnd; at++) if (bytes[at] === delimiter) fields++;
    if (fields !== width) return undefined;
    let end = next < 0 ? firstEnd : endOfLine(next);
    if (end >= length) return INCOMPLETE;
    for (
      let more = 0;
      next < 0 && more < 2 * ROWS_AFTER_QUOTE && endOfLine(end + 1) < length;
      more++
    )
      end = endOfLine(end + 1);
    if (
      !areRows(this.decode(bytes, this.offsets[record], end), String.fromCharCode(delimiter), width)
    )
      return undefined;
    this.innerLines = 0;
    if (this.strayQuotes.size < MOST_STRAY_QUOTES) this.strayQuotes.add(this.lines[record]);
    return opening + 1;
  }

  /** The width of the nearest record above that has more than one field. */
  private widthAbove(record: number): number {
    for (let above = record - 1; above >= Math.max(0, record - ROWS_AFTER_QUOTE); above--)
      if (this.width(above) > 1) return this.width(above);
    return this.widthBefore;
  }

  /** Whether the field so far writes quotes as `\"`. */
  private hasEscapedQuote(opening: number, end: number): boolean {
    const { bytes } = this;
    for (let at = opening + 1; at < end; at++) {
      if (bytes[at] === QUOTE) return bytes[at - 1] === BACKSLASH && bytes[at + 1] !== QUOTE;
    }
    return false;
  }

  private growBounds(record: number): Int32Array<ArrayBuffer> {
    // Padding with empty fields is tolerated well past the limit of columns.
    if (this.bounds.length - this.firstBound[record] > 20 * LIMITS.columns) {
      checkColumnCount(Infinity, this.lines[record]);
    }
    this.splitter = undefined;
    return (this.bounds = doubled(this.bounds));
  }

  private growRecords(): void {
    this.splitter = undefined;
    this.lines = doubled(this.lines);
    this.offsets = doubled(this.offsets);
    this.firstBound = doubled(this.firstBound);
  }
}

/** `cellText` never takes such a byte away. */
const isSolid = (byte: number): boolean => byte > 39 && byte < 127 && byte !== EQUALS;

function doubled(items: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(items.length * 2);
  larger.set(items);
  return larger;
}

function quoteError(reason: string, line: number): ReckonError {
  return new ReckonError(reason, {
    line,
    hint: 'Close the quote, and double any quote inside it ("").',
  });
}
