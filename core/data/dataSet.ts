import { Random } from "../base/random";
import { codeIn } from "./columns";
import { convert, type Part, shortcutFor } from "./read/convert";
import { Notices } from "./read/notices";
import { openSheet } from "./read/openSheet";
import type { ReadOptions } from "./read/options";
import type { OnProgress, ReadReport } from "./read/result";
import { inFile, scan, type ScannedColumn } from "./read/scan";
import type { Sheet } from "./read/sheet";
import type { ByteSource } from "./read/source";
import { TableBuilder } from "./read/tableBuilder";
import { selectRows } from "./rows";
import type { ColumnInfo, Table } from "./table";

export interface BlockOptions {
  /** The rows of each block but the last. By default, about a million cells' worth. */
  rows?: number;
  /** Shuffles the rows within each block, differently on each round. */
  seed?: number;
  /** Starts again at the end, for ever. */
  wrap?: boolean;
}

/** A file whose columns are known, and whose rows are read on demand in bounded memory. */
export interface DataSet extends ReadReport {
  columns: ColumnInfo[];
  rowCount: number;
  relation?: string;
  /** Each block has dictionaries of its own. One reading at a time. */
  blocks(options?: BlockOptions): AsyncIterable<Table>;
}

const CELLS_PER_BLOCK = 1_000_000;

/** Reads the file once, so that types come from whole columns. */
export async function openSource(
  source: ByteSource,
  options: ReadOptions,
  onProgress?: OnProgress,
): Promise<DataSet> {
  const sheet = await openSheet(source, options, { onProgress });
  const scanned = await scan(sheet, options, () => ({ add: () => undefined }), { onProgress });
  const { columns, rowCount, detected, problems, warnings } = scanned;
  async function* blocks({ rows, seed, wrap }: BlockOptions = {}): AsyncGenerator<Table> {
    const size = Math.max(1, rows ?? Math.ceil(CELLS_PER_BLOCK / (columns.length || 1)));
    const random = seed === undefined ? undefined : new Random(seed);
    try {
      do {
        for await (const block of inOrder(sheet, columns, size)) {
          yield random ? selectRows(block, random.shuffle(rowRange(0, block.rowCount))) : block;
        }
      } while (wrap && rowCount > 0);
    } catch (error) {
      throw inFile(error, sheet.file);
    }
  }
  const infos = columns.map(({ info }) => info);
  return {
    columns: infos,
    rowCount,
    relation: sheet.relation,
    detected,
    problems,
    warnings,
    blocks,
  };
}

async function* inOrder(
  sheet: Sheet,
  columns: ScannedColumn[],
  size: number,
): AsyncGenerator<Table> {
  const packed = columns.map((column, field) => ({ ...column, field }));
  let builder = new TableBuilder(sheet.file);
  for await (const block of sheet.blocks(new Notices())) {
    const lines = Int32Array.from(block.lines);
    const parts = columns.map(({ field, plan, rules }) =>
      convert(block.column(field, shortcutFor(plan, rules)), lines.length, plan, rules),
    );
    for (let first = 0; first < lines.length;) {
      const end = Math.min(lines.length, first + size - builder.rowCount);
      builder.add(
        parts.map((part) => slicePart(part, first, end)),
        lines.subarray(first, end),
      );
      first = end;
      if (builder.rowCount < size) continue;
      yield builder.finish(packed, sheet.relation);
      builder = new TableBuilder(sheet.file);
    }
  }
  if (builder.rowCount > 0) yield builder.finish(packed, sheet.relation);
}

function slicePart(part: Part, first: number, end: number): Part {
  if (part instanceof Float64Array) return part.subarray(first, end);
  if (end - first === part.codes.length) return part;
  const known = new Map<string, number>();
  const codes = part.codes
    .subarray(first, end)
    .map((code) => (code < 0 ? -1 : codeIn(known, part.dictionary[code])));
  return { codes, dictionary: [...known.keys()] };
}

const rowRange = (first: number, end: number): Int32Array =>
  new Int32Array(end - first).map((_, at) => first + at);
