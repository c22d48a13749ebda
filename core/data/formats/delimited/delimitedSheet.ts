import { ReckonError } from "../../../base";
import { LIMITS, pastLimit } from "../../read/limits";
import type { Notices } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { Block, Sheet } from "../../read/sheet";
import { extensionOf, readStart, START_BYTES } from "../../read/source";
import type { TextSource } from "../../read/text";
import { findLayout, type Layout } from "../grid/layout";
import { RowFilter, TAIL_ROWS } from "../grid/rowFilter";
import { byteBlock } from "./byteBlock";
import {
  declaredDelimiter,
  detectDelimiter,
  endsInFirstRow,
  sampleRows,
  type Start,
} from "./dialect";
import { Kernels } from "./kernels/kernels";
import { Tokenizer } from "./tokenizer";

const MOST_START_BYTES = 1 << 23;
/** Of the rows that are held back, as they may be closing notes. */
const MOST_TAIL_BYTES = 1 << 25;
const LEAST_START_LINES = 30;
/** So that a block of a wide table has enough rows to be worth the cost of each column. */
const BYTES_PER_COLUMN = 400;
/** For less, starting them costs more than they save. */
const BYTES_FOR_KERNELS = 1 << 18;

export async function openDelimited(text: TextSource, options: ReadOptions): Promise<Sheet> {
  const start = await readFirstLines(text, options);
  const { delimiter, layout } = findDialect(start, text.source.name, options);
  return { ...delimitedSheet(text, delimiter, layout, options), mayHaveTotals: true };
}

export function findDialect(
  start: Start,
  name: string,
  options: ReadOptions,
): { delimiter: string; layout: Layout } {
  const declared = declaredDelimiter(start.bytes);
  const table = declared ? { ...start, firstLine: Math.max(2, start.firstLine ?? 0) } : start;
  const delimiter = options.delimiter ?? declared ?? detectDelimiter(table, extensionOf(name));
  if (!/^\p{ASCII}$/u.test(delimiter) || /["\r\n]/.test(delimiter)) {
    throw new ReckonError(`${JSON.stringify(delimiter)} cannot be a separator.`, {
      hint: "Give one ASCII character other than a quote.",
    });
  }
  return { delimiter, layout: findLayout(sampleRows(table, delimiter), options) };
}

/** Enough of the file to tell its dialect from. */
export async function readFirstLines(
  text: TextSource,
  { firstLine, trustQuotes }: ReadOptions,
): Promise<Start> {
  for (let least = START_BYTES; ; least *= least < MOST_START_BYTES ? 8 : 2) {
    const all = await readStart(text, least + 1);
    const bytes = all.subarray(0, least);
    const isWhole = all.length <= least;
    const ends = Math.max(countBytes(bytes, 10), countBytes(bytes, 13));
    const isEnough = ends - (firstLine ?? 0) >= (least >= MOST_START_BYTES ? 2 : LEAST_START_LINES);
    if (isWhole || (isEnough && (firstLine || !endsInFirstRow(bytes))))
      return { bytes, isWhole, firstLine, trustQuotes };
    if (least <= LIMITS.rowBytes) continue;
    const hint = "Check that you chose the right file.";
    throw pastLimit("rowBytes", "for the header and the first row together", hint, ends + 1);
  }
}

function countBytes(bytes: Uint8Array, byte: number): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

export function delimitedSheet(
  text: TextSource,
  delimiter: string,
  layout: Layout,
  options: ReadOptions,
): Sheet {
  const { fields, header, firstLine } = layout;
  async function* blocks(notices: Notices, leftOut?: ReadonlySet<number>): AsyncGenerator<Block> {
    layout.report(notices);
    const tokens = new Tokenizer(delimiter, text.textOf, options.trustQuotes);
    const filter = new RowFilter(layout, notices, options, leftOut);
    const leastBytes = fields.length * BYTES_PER_COLUMN;
    let enough = 0;
    let kernels: Kernels | undefined;
    let bytesRead = 0;
    const blockOf = (records: Int32Array): Block =>
      kernels?.block(records) ?? byteBlock(tokens, records);
    for await (const chunk of text.open(true)) {
      if (bytesRead < BYTES_FOR_KERNELS && (bytesRead += chunk.length) >= BYTES_FOR_KERNELS)
        kernels = Kernels.speedUp(tokens, delimiter);
      tokens.append(chunk);
      if (tokens.length < Math.max(leastBytes, enough, START_BYTES)) continue;
      tokens.split(false);
      let end = Math.max(0, tokens.count - TAIL_ROWS);
      while (end < tokens.count && tokens.bytesFrom(end) > MOST_TAIL_BYTES) end++;
      if (tokens.line(end) > 2 * LIMITS.rows) throw pastLimit("rows", "rows", "Split the file.");
      yield blockOf(filter.select(tokens, end));
      tokens.discard(end);
      // Doubling keeps the time linear when rows are longer than chunks.
      enough = Math.min(2 * tokens.length, tokens.length + LIMITS.rowBytes / 4);
    }
    tokens.split(true);
    yield blockOf(filter.selectLast(tokens));
    for (const line of tokens.strayQuotes) notices.line("strayQuote", line);
    notices.add(...text.notices());
  }
  return {
    file: text.source.name,
    fields,
    blocks,
    detected: () => ({
      format: "delimited",
      encoding: text.encoding,
      delimiter,
      header: header !== undefined,
      headerRows: layout.headerRows || undefined,
      firstLine,
    }),
    fractionRead: () => text.source.fractionRead(),
  };
}
