import { type Notice, placed, ReckonError } from "../../../base";
import { isQuantity } from "../../read/evidence";
import { GrowingColumns, type Increment, NO_ROWS, skippedRow } from "../../read/growingColumns";
import { Notices } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { Block } from "../../read/sheet";
import { joinBytes } from "../../read/source";
import { textOf } from "../../read/text";
import type { ColumnInfo } from "../../table";
import type { Layout } from "../grid/layout";
import { RowFilter } from "../grid/rowFilter";
import { byteBlock } from "./byteBlock";
import { findDialect } from "./delimitedSheet";
import { sampleRows } from "./dialect";
import { Tokenizer } from "./tokenizer";

interface Dialect {
  delimiter: string;
  layout: Omit<Layout, "report">;
}

/** A reader between two pieces, as JSON. */
export interface SavedGrowing {
  columns: ColumnInfo[];
  dialect?: Dialect;
  earlier?: Dialect;
  /** The text that has made no rows yet, and its line. */
  waiting: string;
  line: number;
}

const plain = ({ delimiter, layout }: Dialect): Dialect => ({ delimiter, layout });

const CONVINCING_LINES = 10;

/** Until a row fits the header and looks like data, the lines may be titles, units or row names. */
function hasTypicalRow(
  bytes: Uint8Array,
  { delimiter, layout }: Dialect,
  isOfWords: boolean,
): boolean {
  const fitting = sampleRows({ bytes, isWhole: false }, delimiter, true).filter(
    ({ line, cells }) => line >= layout.dataLine && cells.length === layout.fields.length,
  );
  const numeric = fitting.filter(({ cells }) => cells.some((cell) => isQuantity(cell)));
  if (numeric.length > 0) return numeric.length === fitting.length;
  return isOfWords ? fitting.length > 0 : fitting.length > 1 && layout.fields.length > 1;
}

/**
 * Reads delimited text in UTF-8 as it arrives. The dialect is fixed by the first
 * complete lines. A faulty row is skipped with a warning.
 */
export class GrowingReader {
  private waiting: Uint8Array = new Uint8Array(0);
  private dialect: (Dialect & { tokens: Tokenizer }) | undefined;
  private earlier: Dialect | undefined;
  private readonly columns: GrowingColumns;

  /** A first line that has all the `expected` names is the header. */
  constructor(
    private readonly file: string,
    private readonly options: ReadOptions = {},
    private readonly expected: readonly string[] = [],
    saved?: SavedGrowing,
  ) {
    this.columns = new GrowingColumns(file, options, saved?.columns);
    this.earlier = saved?.earlier;
    this.waiting = new TextEncoder().encode(saved?.waiting);
    if (saved?.dialect) this.adopt(saved.dialect, saved.line);
  }

  get isWaiting(): boolean {
    return this.dialect ? this.dialect.tokens.length > 0 : textOf(this.waiting).trim() !== "";
  }

  save(): SavedGrowing {
    const { dialect, earlier } = this;
    return {
      columns: this.columns.save(),
      dialect: dialect && plain(dialect),
      earlier: earlier && plain(earlier),
      waiting: dialect
        ? textOf(dialect.tokens.bytes, 0, dialect.tokens.length)
        : textOf(this.waiting),
      line: dialect?.tokens.line(0) ?? 1,
    };
  }

  /** The rows that `bytes` complete. With `isLast`, a last line without an end counts too. */
  push(bytes: Uint8Array, isLast = false): Increment {
    try {
      if (this.dialect) this.dialect.tokens.append(bytes);
      else this.start(bytes, isLast);
      if (!this.dialect) return { table: NO_ROWS, notices: [] };
      const { tokens } = this.dialect;
      const increment = this.readRecords(this.dialect, isLast);
      tokens.discard(tokens.count);
      return increment;
    } catch (error) {
      throw placed(error, { file: this.file });
    }
  }

  /** The file has begun again. Its columns keep their types, and their names if it has no header. */
  restart(): void {
    this.earlier = this.dialect ?? this.earlier;
    this.dialect = undefined;
    this.waiting = new Uint8Array(0);
  }

  private start(more: Uint8Array, isWhole: boolean): void {
    const bytes = (this.waiting = joinBytes([this.waiting, more]));
    // A header alone shows neither its separator for sure nor that it is a header.
    const text = textOf(bytes.subarray(0, 1 << 22));
    const lines = text.match(/\S[ \t]*[\r\n]/g)?.length ?? 0;
    const continued = lines > 0 ? this.withoutHeader(text) : undefined;
    if (!continued && !isWhole && lines < 2) return;
    if (this.earlier && text.trim() === "") return;
    const found = continued ?? this.detectNamed(bytes, isWhole);
    const isSure = continued || isWhole || lines >= CONVINCING_LINES;
    if (isSure || hasTypicalRow(bytes, found, this.expectsWordsOf(found))) this.adopt(found, 1);
  }

  private adopt(dialect: Dialect, line: number): void {
    const tokens = new Tokenizer(dialect.delimiter, textOf, this.options.trustQuotes, line);
    tokens.append(this.waiting);
    [this.dialect, this.waiting] = [{ ...dialect, tokens }, new Uint8Array(0)];
  }

  private hasExpected(names: readonly string[] = []): boolean {
    return this.expected.length > 0 && this.expected.every((name) => names.includes(name));
  }

  /** Then one row of words is enough, and the first alert need not wait for a second. */
  private expectsWordsOf({ layout }: Dialect): boolean {
    return (
      this.hasExpected(layout.header) &&
      this.options.needed?.every((name) => !this.expected.includes(name)) === true
    );
  }

  /** The earlier dialect, if the file now starts straight with rows, as a rotated log does. */
  private withoutHeader(text: string): Dialect | undefined {
    if (!this.earlier) return undefined;
    const { delimiter, layout } = this.earlier;
    const names = new Set(layout.header);
    const hasQuantities = this.columns.save().some(({ type }) => type !== "text");
    const rows = text
      .slice(0, 1 << 16)
      .split(/[\r\n]+/, Math.max(CONVINCING_LINES, layout.dataLine))
      .map((line) => line.split(delimiter === " " ? /[\s"]+/ : /[",;|\t]/))
      .map((cells) => cells.flatMap((cell) => cell.trim() || []));
    // One value may well equal a name. A header has mostly names, or words where numbers were.
    const isHeader = (cells: string[], at: number): boolean => {
      const named = new Set(cells.filter((cell) => names.has(cell))).size;
      if (2 * named > cells.length && (at === 0 || named > 1)) return true;
      return named > 0 && at === 0 && hasQuantities && !cells.some((cell) => isQuantity(cell));
    };
    const isTitle = layout.firstLine > 1 && rows[0].length < layout.width;
    if (isTitle || rows.some(isHeader)) return undefined;
    return { delimiter, layout: { ...layout, dataLine: 1 } };
  }

  private detectNamed(bytes: Uint8Array, isWhole: boolean): Dialect {
    const found = this.detect(bytes, isWhole, this.options);
    if (found.layout.header || this.options.header === false) return found;
    const first = sampleRows({ bytes, isWhole }, found.delimiter, true).at(0);
    if (!this.hasExpected(first?.cells)) return found;
    return this.detect(bytes, isWhole, { ...this.options, header: true });
  }

  private detect(bytes: Uint8Array, isWhole: boolean, options: ReadOptions): Dialect {
    const { firstLine } = options;
    try {
      return findDialect({ bytes, isWhole, firstLine }, this.file, options);
    } catch (error) {
      // The lines before a faulty one show the dialect just as well.
      const line = error instanceof ReckonError ? (error.place.line ?? 0) : 0;
      let end = 0;
      for (let before = 1; before < line; before++) end = bytes.indexOf(10, end) + 1;
      if (end === 0 || end === bytes.length) throw error;
      return this.detect(bytes.subarray(0, end), true, options);
    }
  }

  private readRecords(
    { delimiter, layout, tokens }: NonNullable<typeof this.dialect>,
    isLast: boolean,
  ): Increment {
    const notices = new Notices();
    const skipped: Notice[] = [];
    const skip = (error: ReckonError): void => void skipped.push(skippedRow(error, this.file));
    tokens.splitLeniently(isLast, layout.width, skip);
    const records = new RowFilter(layout, notices, { lastLine: this.options.lastLine }).select(
      tokens,
      tokens.count,
      skip,
    );
    const blockWithout = (lines: ReadonlySet<number>): Block =>
      byteBlock(
        tokens,
        lines.size > 0 ? records.filter((at) => !lines.has(tokens.line(at))) : records,
      );
    const read = this.columns.read({ fields: layout.fields, delimiter, blockWithout }, notices);
    return { ...read, notices: [...read.notices, ...skipped] };
  }
}
