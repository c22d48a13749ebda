import { placed, ReckonError } from "../../../base/errors";
import type { Notice } from "../../../base/notices";
import { isQuantity } from "../../read/evidence";
import { GrowingColumns, type Increment, NO_ROWS, skippedRow } from "../../read/growingColumns";
import { Notices } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { Block } from "../../read/sheet";
import { joinBytes } from "../../read/source";
import { textOf } from "../../read/text";
import type { Layout } from "../grid/layout";
import { RowFilter } from "../grid/rowFilter";
import { byteBlock } from "./byteBlock";
import { findDialect } from "./delimitedSheet";
import { sampleRows } from "./dialect";
import { Tokenizer } from "./tokenizer";

interface Dialect {
  delimiter: string;
  layout: Layout;
}

const CONVINCING_LINES = 10;

/** Until a row fits the header and looks like data, the lines may be titles, units or row names. */
function hasTypicalRow(bytes: Uint8Array, { delimiter, layout }: Dialect): boolean {
  const fitting = sampleRows({ bytes, isWhole: false }, delimiter, true).filter(
    ({ line, cells }) => line >= layout.dataLine && cells.length === layout.fields.length,
  );
  const numeric = fitting.filter(({ cells }) => cells.some((cell) => isQuantity(cell)));
  if (numeric.length > 0) return numeric.length === fitting.length;
  return fitting.length > 1 && layout.fields.length > 1;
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

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions = {},
  ) {
    this.columns = new GrowingColumns(file, options);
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
    const found = continued ?? this.detect(bytes, isWhole);
    if (!continued && !isWhole && lines < CONVINCING_LINES && !hasTypicalRow(bytes, found)) return;
    this.dialect = {
      ...found,
      tokens: new Tokenizer(found.delimiter, textOf, this.options.trustQuotes),
    };
    this.dialect.tokens.append(bytes);
    this.waiting = new Uint8Array(0);
  }

  /** The earlier dialect, if the file now starts straight with rows, as a rotated log does. */
  private withoutHeader(text: string): Dialect | undefined {
    if (!this.earlier) return undefined;
    const { delimiter, layout } = this.earlier;
    const cells = new Set(
      text
        .slice(0, 1 << 16)
        .split(/[\r\n",;|\t]/)
        .map((cell) => cell.trim()),
    );
    const isNamed = (name: string): boolean =>
      name !== "" &&
      (cells.has(name) || (delimiter === " " && text.split(/\s+/, 1000).includes(name)));
    if (layout.header?.some(isNamed)) return undefined;
    return { delimiter, layout: { ...layout, dataLine: 1 } };
  }

  private detect(bytes: Uint8Array, isWhole: boolean): Dialect {
    const { firstLine } = this.options;
    try {
      return findDialect({ bytes, isWhole, firstLine }, this.file, this.options);
    } catch (error) {
      // The lines before a faulty one show the dialect just as well.
      const line = error instanceof ReckonError ? (error.place.line ?? 0) : 0;
      let end = 0;
      for (let before = 1; before < line; before++) end = bytes.indexOf(10, end) + 1;
      if (end === 0 || end === bytes.length) throw error;
      return this.detect(bytes.subarray(0, end), true);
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
    const records = new RowFilter(layout, notices).select(tokens, tokens.count, skip);
    const blockWithout = (lines: ReadonlySet<number>): Block =>
      byteBlock(
        tokens,
        lines.size > 0 ? records.filter((at) => !lines.has(tokens.line(at))) : records,
      );
    const read = this.columns.read({ fields: layout.fields, delimiter, blockWithout }, notices);
    return { ...read, notices: [...read.notices, ...skipped] };
  }
}
