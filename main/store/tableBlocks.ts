// Stored tables, read and extended a block at a time, so that none is in memory whole.
import type { BlockOptions, BlockSource, Column, Content, Table } from "../../core/data";
import { codeIn, dataOf, digitsAt, hasTimeOfDay, showTimes } from "../../core/data";
import { spoolBlocks } from "../files/spoolBlocks";
import { ChunkedArray, readOutline } from "./content";
import { collectGarbage } from "./garbage";
import type { StoreClient } from "./protocol";
import { damagedItem } from "./storeError";
import { checkedTable } from "./tables";

/** Fewer than a file's, since two processes hold each. */
const CELLS_PER_BLOCK = 250_000;

/** A column whose arrays are still in the store. It can be packed as part of another table. */
type UnreadColumn = Record<string, unknown>;

export interface OpenTable {
  rowCount: number;
  /** The table without its rows. */
  empty: Table;
  columns: UnreadColumn[];
  /** Its rows in the form of `shape`, whose columns are `empty`'s under any names. */
  as(shape: Table): BlockSource;
  /** Writes its columns again with only these rows, which ascend. */
  select(rows: Int32Array): Promise<UnreadColumn[]>;
}

export async function openTable(store: StoreClient, version: number): Promise<OpenTable> {
  const body = (await readOutline(store, version)) as { rowCount: number; columns: UnreadColumn[] };
  if (!Array.isArray(body?.columns) || !(Number.isInteger(body.rowCount) && body.rowCount >= 0))
    throw damagedItem();
  const { rowCount, columns } = body;
  const emptied = columns.map((column) => {
    const parts = Object.entries(column ?? {});
    return Object.fromEntries(
      parts.map(([key, part]) => [key, part instanceof ChunkedArray ? part.empty() : part]),
    );
  });
  const empty = checkedTable({ ...body, rowCount: 0, columns: emptied });

  const listIn = async (list: unknown): Promise<string[] | undefined> =>
    (list instanceof ChunkedArray ? await list.read(store) : list) as string[] | undefined;

  async function readerOf(
    column: Column,
    size: number,
  ): Promise<(from: number) => Promise<Column>> {
    const stored = columns[empty.columns.findIndex((each) => dataOf(each) === dataOf(column))];
    const key = column.type === "text" ? "codes" : "values";
    const data = stored[key] as ChunkedArray;
    const words = (await listIn(
      stored[column.type === "text" ? "dictionary" : "digits"],
    )) as string[];
    let hasTimes = false;
    for await (const dates of column.type === "date" ? data.slices(store, size) : [])
      if ((hasTimes = hasTimeOfDay(dates as Float64Array))) break;
    const slices = data.slices(store, size);
    return async (from) => {
      const slice = (await slices.next()).value as Float64Array | Int32Array | undefined;
      if (slice?.length !== Math.min(size, rowCount - from)) throw damagedItem();
      if (hasTimes) showTimes(slice as Float64Array);
      const more =
        key === "codes" ? { dictionary: words } : { digits: words?.slice(from, from + size) };
      return { ...column, [key]: slice, ...more };
    };
  }

  async function* blocks(shape: Table, options: BlockOptions = {}): AsyncGenerator<Table> {
    const { only = shape.columns.map(({ name }) => name), added = 0 } = options;
    const size = options.rows ?? Math.ceil(CELLS_PER_BLOCK / (only.length + added + 1));
    const readers = await Promise.all(
      shape.columns.map(async (column) =>
        only.includes(column.name) ? readerOf(column, size) : () => Promise.resolve(column),
      ),
    );
    for (let first = 0; first < rowCount; first += size) {
      if (first > 0) collectGarbage("all");
      yield {
        rowCount: Math.min(size, rowCount - first),
        columns: await Promise.all(readers.map((read) => read(first))),
        source: { file: "", rows: [], lines: [], ...shape.source, first },
      };
    }
  }
  const as = (shape: Table): BlockSource => ({
    rowCount,
    columns: shape.columns,
    blocks: (options) => blocks(shape, options),
  });

  async function select(rows: Int32Array): Promise<UnreadColumn[]> {
    if (rows.length === rowCount) return columns;
    const selected: UnreadColumn[] = [];
    for (const column of columns) {
      const key = column.type === "text" ? "codes" : "values";
      const data = column[key] as ChunkedArray;
      const picked = new ChunkedArray(data.type);
      let [first, taken] = [0, 0];
      for await (const part of data.slices(store, CELLS_PER_BLOCK)) {
        const slice = part as Float64Array | Int32Array;
        const kept = slice.filter((_, at) => rows[taken] === first + at && ++taken);
        await ChunkedArray.extend(store, [[picked, kept]]);
        first += slice.length;
        collectGarbage("all");
      }
      if (first !== rowCount) throw damagedItem();
      const all = await listIn(column.digits);
      const digits = all && { digits: Array.from(rows, (row) => all[row] ?? "") };
      selected.push({ ...column, [key]: picked, ...digits });
    }
    return selected;
  }
  return { rowCount, empty, columns, as, select };
}

/** Writes the columns that `blocks` have after their first `kept`. Only their different texts are held. */
export function addColumns(
  store: StoreClient,
  blocks: AsyncIterable<Table>,
  kept: number,
): Promise<UnreadColumn[]> {
  async function* added(): AsyncGenerator<Table> {
    for await (const block of blocks) yield { ...block, columns: block.columns.slice(kept) };
  }
  return spoolBlocks(added(), undefined, (content) => writeColumns(store, content));
}

async function writeColumns(store: StoreClient, content: Content): Promise<UnreadColumn[]> {
  const written = content.columns.map(({ type }, at) => ({
    data: new ChunkedArray(type === "text" ? "Int32Array" : "Float64Array"),
    digits: content.hasDigits?.[at] ? new ChunkedArray("strings") : undefined,
    known: new Map<string, number>(),
  }));
  for await (const block of content.blocks()) {
    const additions = block.columns.flatMap((column, at): [ChunkedArray, Addition][] => {
      const { data, digits, known } = written[at];
      if (column.type === "text") {
        const recoded = column.dictionary.map((word) => codeIn(known, word));
        return [[data, column.codes.map((code) => (code < 0 ? -1 : recoded[code]))]];
      }
      if (!digits) return [[data, column.values]];
      return [
        [data, column.values],
        [digits, Array.from(column.values, (_, row) => digitsAt(column, row) ?? "")],
      ];
    });
    await ChunkedArray.extend(store, additions);
    collectGarbage("all");
  }
  return content.columns.map((info, at) => {
    const { data, digits, known } = written[at];
    return info.type === "text"
      ? { ...info, codes: data, dictionary: [...known.keys()] }
      : { ...info, values: data, ...(digits && { digits }) };
  });
}

type Addition = ArrayBufferView | string[];
