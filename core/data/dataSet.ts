import { countTo, placed, Random } from "../base";
import { codeIn, emptyColumn, showTimes } from "./columns";
import { convert, type Part, shortcutFor } from "./read/convert";
import { Notices } from "./read/notices";
import { openSheet } from "./read/openSheet";
import type { ReadOptions } from "./read/options";
import type { OnProgress, ReadReport } from "./read/result";
import { scan, type Scan, type Sink } from "./read/scan";
import type { Sheet } from "./read/sheet";
import type { ByteSource } from "./read/source";
import { TableBuilder } from "./read/tableBuilder";
import { selectRows } from "./rows";
import type { ColumnInfo, Table } from "./table";
import { hasTimeOfDay } from "./values/dates";

export interface BlockOptions {
  /** The rows of each block but the last. By default, about a million cells' worth. */
  rows?: number;
  /** How many columns each block is going to gain, which count towards its default size. */
  added?: number;
  /** The columns that will be looked at. The others may come without their values. */
  only?: readonly string[];
  /** Shuffles all the rows, differently on each round. */
  seed?: number;
  /** A shuffle holds about this many cells at once, and reads the file once for each such pile. */
  pileCells?: number;
  /** Starts again at the end, for ever. */
  wrap?: boolean;
}

/** A file whose columns are known, and whose rows are read on demand in bounded memory. No file stays open. */
export interface DataSet extends ReadReport {
  /** For messages. */
  file: string;
  columns: ColumnInfo[];
  rowCount: number;
  relation?: string;
  /** Blocks may differ in their dictionaries. One reading at a time. */
  blocks(options?: BlockOptions): AsyncIterable<Table>;
}

/** Rows that can be read in blocks, again and again. */
export type BlockSource = Pick<DataSet, "columns" | "rowCount" | "relation" | "blocks">;

export const CELLS_PER_BLOCK = 1_000_000;
const CHARACTERS_PER_BLOCK = 20_000_000;
const CELLS_PER_PILE = 20_000_000;

/** What the first reading keeps: what blocks must know of each other, and the rows if one holds them all. */
class Overview implements Sink {
  /** Judged from the first rows. */
  charactersPerRow = 0;
  private characters = 0;
  /** By field. It means something only for dates. */
  readonly hasTimes: boolean[] = [];

  constructor(public whole: TableBuilder | undefined) {}

  add(parts: Part[], lines: ArrayLike<number>): void {
    parts.forEach((part, field) => {
      if (part instanceof Float64Array) this.hasTimes[field] ||= hasTimeOfDay(part);
      else if (this.whole) for (const word of part.dictionary) this.characters += word.length;
    });
    if (!this.whole) return;
    this.whole.add(parts, lines);
    this.charactersPerRow = this.characters / this.whole.rowCount;
    const cells = this.whole.rowCount * parts.length;
    if (cells > CELLS_PER_BLOCK || this.characters > CHARACTERS_PER_BLOCK) this.whole = undefined;
  }
}

/** A table is one block. A file without rows has an empty one, which still has its columns. */
export async function* blocksOf(
  data: Table | BlockSource,
  options?: BlockOptions,
): AsyncGenerator<Table> {
  if (!("blocks" in data)) yield data;
  else if (data.rowCount > 0) yield* data.blocks(options);
  else yield { rowCount: 0, columns: data.columns.map(emptyColumn), relation: data.relation };
}

/** Reads the file once, so that types come from whole columns. */
export async function openSource(
  source: ByteSource,
  options: ReadOptions,
  onProgress?: OnProgress,
): Promise<DataSet> {
  const sheet = await openSheet(source, options, { onProgress });
  const scanned = await scan(sheet, options, () => new Overview(new TableBuilder(sheet.file)), {
    onProgress,
  });
  const { columns, rowCount, detected, notices, sink } = scanned;
  const whole = sink.whole?.finish(columns, sheet.relation);
  async function* blocks({
    rows,
    added = 0,
    seed,
    wrap,
    pileCells = CELLS_PER_PILE,
  }: BlockOptions = {}): AsyncGenerator<Table> {
    const usual = Math.min(
      CELLS_PER_BLOCK / (columns.length + added || 1),
      CHARACTERS_PER_BLOCK / (sink.charactersPerRow || 1),
    );
    const size = Math.max(1, rows ?? Math.ceil(usual));
    const pileSize = size * Math.max(1, Math.floor(pileCells / size / (columns.length || 1)));
    const random = seed === undefined ? undefined : new Random(seed);
    try {
      do {
        if (!random && whole && rowCount > 0 && rowCount <= size) yield whole;
        else if (!random) yield* inOrder(sheet, scanned, size);
        else {
          for (const isInPile of dealPiles(rowCount, pileSize, random)) {
            for await (const pile of inOrder(sheet, scanned, pileSize, isInPile))
              yield* shuffledBlocks(pile, size, random);
          }
        }
      } while (wrap && rowCount > 0);
    } catch (error) {
      throw placed(error, { file: sheet.file });
    }
  }
  const infos = columns.map(({ info }) => info);
  const { file, relation } = sheet;
  return { file, columns: infos, rowCount, relation, detected, notices, blocks };
}

async function* inOrder(
  sheet: Sheet,
  { columns, leftOut, sink }: Scan<Overview>,
  size: number,
  takesNextRow?: () => boolean,
): AsyncGenerator<Table> {
  const packed = columns.map((column, field) => ({ ...column, field }));
  let builder = new TableBuilder(sheet.file);
  let before = 0;
  function finish(): Table {
    const table = builder.finish(packed, sheet.relation);
    table.columns.forEach((column, at) => {
      if (column.type === "date" && sink.hasTimes[columns[at].field]) showTimes(column.values);
    });
    if (before > 0) table.source!.first = before;
    before += table.rowCount;
    builder = new TableBuilder(sheet.file);
    return table;
  }
  for await (const block of sheet.blocks(new Notices(), leftOut)) {
    const allLines = Int32Array.from(block.lines);
    const all = countTo(allLines.length);
    const rows = takesNextRow ? all.filter(takesNextRow) : all;
    const parts = columns.map(({ field, plan, rules }) =>
      convert(block.column(field, shortcutFor(plan, rules)), allLines.length, plan, rules),
    );
    for (let first = 0; first < rows.length;) {
      const end = Math.min(rows.length, first + size - builder.rowCount);
      const taken = rows.subarray(first, end);
      builder.add(
        parts.map((part) => pickRows(part, taken)),
        taken.map((row) => allLines[row]),
      );
      first = end;
      if (builder.rowCount === size) yield finish();
    }
  }
  if (builder.rowCount > 0) yield finish();
}

/** `rows` ascend. */
function pickRows(part: Part, rows: Int32Array): Part {
  if (rows.length === (part instanceof Float64Array ? part : part.codes).length) return part;
  if (part instanceof Float64Array && rows.at(-1)! - rows[0] === rows.length - 1)
    return part.subarray(rows[0], rows[0] + rows.length);
  if (part instanceof Float64Array)
    return new Float64Array(rows.length).map((_, at) => part[rows[at]]);
  const known = new Map<string, number>();
  const codes = rows.map((row) => {
    const code = part.codes[row];
    return code < 0 ? -1 : codeIn(known, part.dictionary[code]);
  });
  return { codes, dictionary: [...known.keys()] };
}

/**
 * Deals rows at random into piles of `pileSize` (the last may be smaller) without remembering the
 * deal. Each pile is a function to call once for every row in order: it says if the row is its own.
 * Shuffling each pile then gives every order of the whole the same chance.
 */
function* dealPiles(rowCount: number, pileSize: number, random: Random): Generator<() => boolean> {
  const seed = random.below(2 ** 32);
  const pileCount = Math.ceil(rowCount / pileSize);
  for (let wanted = 0; wanted < pileCount; wanted++) {
    const dealer = new Random(seed);
    const room = Array.from({ length: pileCount }, (_, pile) =>
      Math.min(pileSize, rowCount - pile * pileSize),
    );
    let left = rowCount;
    yield () => {
      if (left === 0) return false; // the file has grown since it was counted
      let place = dealer.below(left--);
      let pile = 0;
      while (place >= room[pile]) place -= room[pile++];
      room[pile]--;
      return pile === wanted;
    };
  }
}

function* shuffledBlocks(table: Table, size: number, random: Random): Generator<Table> {
  const order = random.shuffle(countTo(table.rowCount));
  for (let first = 0; first < order.length; first += size)
    yield selectRows(table, order.subarray(first, first + size));
}
