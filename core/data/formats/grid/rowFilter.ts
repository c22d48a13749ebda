import { ReckonError } from "../../../base";
import { isQuantity } from "../../read/evidence";
import type { Notices } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import { isMissingWord } from "../../values/words";
import { reachOf, type SampleRow } from "./header";
import type { Layout } from "./layout";

/** Rows of cells, looked at as cheaply as their format allows. */
export interface Records {
  count: number;
  line(record: number): number;
  width(record: number): number;
  /** The code of the first character inside any quotes; at most 32 if there is none. */
  initial(record: number): number;
  cells(record: number): string[];
  /** True only if it is plain to see that the record has a value, and that its first is not `name`. */
  isUnlike?(record: number, name: string): boolean;
  /** Passes over some records that have `width` fields, and an initial above 32 other than this. */
  skipOrdinary?(record: number, end: number, width: number, initial: number): number;
  isQuoted?(record: number, field: number): boolean;
}

/** Closing notes are looked for among this many last rows. */
export const TAIL_ROWS = 30;

export const NOTE =
  /^(?:[#*†©]\s|\*+\w|\/\/|```|\(\d+ rows?\b|(?:notes?|sources?|quellen?|hinweis|bron|f(?:ue|o)nte|footnotes?|disclaimer|copyright)(?: \d+)?\s*:|(?:generated|exported|created|printed|downloaded|last updated)(?::| on | by | at | from )|end of )/i;
const HASH = 35;

const wordCount = (text = ""): number => text.split(" ").length;

function keepRun(kept: Int32Array, from: number, first: number, end: number): number {
  let count = from;
  for (let record = first; record < end; record++) kept[count++] = record;
  return count;
}

/** Tells rows of data from the rest, and reports whatever it leaves out. */
export class RowFilter {
  private readonly headerInitial: number;
  /** Empty lines are reported only if data follows them. */
  private gap: number[] = [];
  private hasData = false;

  constructor(
    private readonly layout: Omit<Layout, "report">,
    private readonly notices: Notices,
    private readonly options: Pick<ReadOptions, "lastLine" | "keepNotes"> = {},
    private readonly leftOut?: ReadonlySet<number>,
  ) {
    this.headerInitial = layout.header?.[0]?.charCodeAt(0) ?? -1;
  }

  /** The records before `end` that are data. One that is too long is an error, or goes to `skip`. */
  select(records: Records, end: number, skip?: (error: ReckonError) => void): Int32Array {
    const { dataLine, fields } = this.layout;
    const { lastLine = Infinity } = this.options;
    const name = /^\w[\w .-]*$/.exec(this.layout.header?.[0] ?? "")?.[0];
    const kept = new Int32Array(end);
    const maySkip = lastLine === Infinity && !this.leftOut;
    let count = 0;
    for (let record = 0; record < end; record++) {
      const line = records.line(record);
      if (line < dataLine || this.leftOut?.has(line)) continue;
      if (line > lastLine) {
        if (reachOf(records.cells(record)) > 0) this.notices.line("beyond", line);
        continue;
      }
      const initial = records.initial(record);
      const isOrdinary =
        records.width(record) === fields.length &&
        ((initial > 32 && initial !== this.headerInitial) ||
          (name !== undefined && records.isUnlike?.(record, name)));
      if (!isOrdinary && !this.isData(records, record, skip)) continue;
      if (this.gap.length > 0) this.reportGap();
      this.hasData = true;
      const next =
        maySkip &&
        initial !== this.headerInitial &&
        records.skipOrdinary?.(record + 1, end, fields.length, this.headerInitial);
      count = keepRun(kept, count, record, next || record + 1);
      if (next) record = next - 1;
    }
    return kept.subarray(0, count);
  }

  /** The same for the last records of a file, which may end in notes. */
  selectLast(records: Records): Int32Array {
    const { lastLine, keepNotes } = this.options;
    const end = lastLine || keepNotes ? records.count : this.startOfNotes(records);
    const kept = this.select(records, end);
    for (let record = end; record < records.count; record++) {
      if (reachOf(records.cells(record)) > 0) this.notices.line("note", records.line(record));
    }
    return kept;
  }

  private isData(records: Records, record: number, skip?: (error: ReckonError) => void): boolean {
    const { fields, width, header } = this.layout;
    const cells = records.cells(record);
    const line = records.line(record);
    const reach = reachOf(cells);
    if (reach === 0) {
      // A lone pair of quotes is how a missing value is written in a table of one column.
      if (fields.length === 1 && records.initial(record) > 32) return true;
      if (this.gap.length < 1e6) this.gap.push(line);
      return false;
    }
    const isRepeat = header && reach > 1 && cells.every((cell, at) => cell === (header[at] ?? ""));
    const isComment =
      records.initial(record) === HASH && cells.length < width && /^#+\s/.test(cells[0]);
    if (isRepeat || isComment) {
      this.notices.line(isRepeat ? "repeatedHeader" : "comment", line);
      return false;
    }
    if (reach > fields.length) {
      const expected = header ? "the header has" : "the table has";
      const error = new ReckonError(`${cells.length} fields where ${expected} ${fields.length}.`, {
        line,
        hint: "A comma or other separator inside a value needs quotes around the value.",
      });
      if (!skip) throw error;
      skip(error);
      return false;
    }
    if (cells.length < width) this.notices.line("short", line);
    return true;
  }

  private reportGap(): void {
    if (this.hasData) for (const line of this.gap) this.notices.line("empty", line);
    this.gap = [];
  }

  private startOfNotes(records: Records): number {
    const { dataLine, width, startsWithQuantity } = this.layout;
    let start = records.count;
    for (
      let record = records.count - 1;
      record >= Math.max(0, records.count - TAIL_ROWS);
      record--
    ) {
      if (records.line(record) <= dataLine) break;
      const cells = records.cells(record);
      const filled = cells.filter((cell) => cell !== "");
      if (filled.length === 0) continue;
      const [text] = filled;
      const followsGap = record > 0 && reachOf(records.cells(record - 1)) === 0;
      const standsOut = startsWithQuantity && !isQuantity(text) && !isMissingWord(text);
      const isMarked = NOTE.test(text) && (filled.length < width || standsOut || followsGap);
      if (!isMarked && (filled.length > 1 || width < 2 || isQuantity(text))) break;
      const above = record > 0 ? records.cells(record - 1)[0] : "";
      const isSentence = cells.length === 1 && wordCount(text) > Math.max(3, 2 * wordCount(above));
      const isOddOne = standsOut && cells[0] === text && text.includes(" ");
      if (isMarked || isSentence || isOddOne || (followsGap && text.includes(" "))) start = record;
    }
    return start;
  }
}

/** The first rows that are not empty. */
export function sampleOf(records: Records, most: number, firstLine = 0): SampleRow[] {
  const sample: SampleRow[] = [];
  let followsGap = false;
  for (let record = 0; record < records.count && sample.length < most; record++) {
    if (records.line(record) < firstLine) continue;
    const cells = records.cells(record);
    const isQuoted = (_: unknown, field: number): boolean =>
      records.isQuoted?.(record, field) ?? false;
    const isFirstQuoted = isQuoted(cells, 0) && !cells.every(isQuoted);
    if (reachOf(cells) > 0)
      sample.push({ line: records.line(record), cells, followsGap, isFirstQuoted });
    followsGap = reachOf(cells) === 0;
  }
  return sample;
}
