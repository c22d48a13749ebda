// Parquet has no checksum, and the library believes every count that it reads: one damaged byte can
// make it fill gigabytes. So each count is first held against the others.
import type { ColumnMetaData, Compressors, FileMetaData, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { getPhysicalColumns, getTreePath } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { insist, viewOf } from "./columnarSheet";

/** Writers fill up a page's last run, but not by more than this. */
const MOST_PADDING = 1 << 12;

type Reader = Parameters<typeof readVarInt>[0];

const readerOf = (bytes: Uint8Array): Reader => ({ view: viewOf(bytes), offset: 0 });

/** Where a column's pages are, for one group of rows. */
export function rangeOf(chunk: ColumnMetaData): [start: number, end: number] {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  return [start, start + Number(chunk.total_compressed_size)];
}

export function checkFooter(metadata: FileMetaData, schema: SchemaTree, fileSize: number): void {
  const paths = getPhysicalColumns(schema);
  let total = 0;
  for (const { num_rows: rows, columns } of metadata.row_groups) {
    insist(rows >= 0 && columns.length === paths.length, "a group of rows lacks a column");
    total += Number(rows);
    columns.forEach(({ meta_data: chunk }, at) => {
      insist(chunk?.path_in_schema.join(".") === paths[at], "a group of rows lacks a column");
      const [start, end] = rangeOf(chunk);
      insist(start >= 0 && start <= end && end <= fileSize, "a column lies outside it");
      const isList = getMaxRepetitionLevel(getTreePath(schema, chunk.path_in_schema)) > 0;
      const fits = isList ? chunk.num_values >= rows : chunk.num_values === rows;
      insist(fits, "its columns differ in length");
    });
  }
  insist(!metadata.num_rows || total === Number(metadata.num_rows), "its rows do not add up");
}

/** Checks pages before the library reads them, and spares it unpacking them again. */
export class PageChecker {
  private readonly unpacked: { packed: Uint8Array; page: Uint8Array }[] = [];
  /** For the library. It gains each codec as that is met. */
  readonly compressors: Compressors = {};

  constructor(
    private readonly schema: SchemaTree,
    private readonly usual: Compressors,
  ) {}

  check(chunk: ColumnMetaData, bytes: Uint8Array): void {
    this.serve(chunk.codec);
    const path = getTreePath(this.schema, chunk.path_in_schema);
    const levels = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
    const widths = levels.map((most) => 32 - Math.clz32(most));
    const reader = readerOf(bytes);
    let left = Number(chunk.num_values);
    while (reader.offset < bytes.length - 1 && (left > 0 || levels[0] > 0)) {
      const header = parquetHeader(reader);
      const { compressed_page_size: length, uncompressed_page_size: size } = header;
      insist(length >= 0 && size >= 0 && reader.offset + length <= bytes.length, "a page is cut");
      const packed = bytes.subarray(reader.offset, (reader.offset += length));
      if (header.type === "DICTIONARY_PAGE") {
        const words = header.dictionary_page_header?.num_values ?? -1;
        insist(words >= 0 && words <= 8 * size, "a dictionary has the wrong length");
        continue;
      }
      const second = header.type === "DATA_PAGE_V2" ? header.data_page_header_v2 : undefined;
      const page = header.type === "DATA_PAGE" ? header.data_page_header : second;
      const count = page?.num_values ?? -1;
      insist(page && count >= 0 && count <= left, "a page has the wrong length");
      left -= count;
      let values: Reader;
      if (second) {
        const lengths = [
          second.repetition_levels_byte_length,
          second.definition_levels_byte_length,
        ];
        const start = lengths[0] + lengths[1];
        const { num_nulls: nulls, num_rows: rows } = second;
        const isSound = Math.min(...lengths, nulls, rows) >= 0 && nulls <= count && start <= size;
        insist(isSound, "a page has the wrong length");
        widths.forEach((width, at) => {
          if (width > 0) checkRuns(readerOf(packed.subarray(at * lengths[0])), width, count);
        });
        const rest = packed.subarray(start);
        const isPacked = second.is_compressed !== false && size > start;
        values = readerOf(isPacked ? this.unpack(chunk, rest, size - start) : rest);
      } else {
        values = readerOf(this.unpack(chunk, packed, size));
        for (const width of widths.filter((each) => each > 0)) checkPrefixed(values, width, count);
      }
      if (values.offset >= values.view.byteLength || !/^RLE|DICTIONARY$/.test(page.encoding))
        continue;
      const holdsBits = second ? page.encoding === "RLE" : chunk.type === "BOOLEAN";
      if (holdsBits) checkPrefixed(values, 1, count);
      else checkRuns(values, values.view.getUint8(values.offset++), count);
    }
    insist(left === 0, "its columns differ in length");
  }

  private unpack({ codec }: ColumnMetaData, packed: Uint8Array, size: number): Uint8Array {
    const page = decompressPage(packed, size, codec, this.usual);
    if (codec !== "UNCOMPRESSED") this.unpacked.push({ packed, page });
    return page;
  }

  private serve(codec: ColumnMetaData["codec"]): void {
    this.compressors[codec] ??= (packed, size) => {
      const at = this.unpacked.findIndex((each) => isSame(each.packed, packed));
      return at < 0
        ? decompressPage(packed, size, codec, this.usual)
        : this.unpacked.splice(at, 1)[0].page;
    };
  }
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  let at = a.length === b.length ? 0 : Infinity;
  while (at < a.length && a[at] === b[at]) at++;
  return at === a.length;
}

/** Runs that follow their length in bytes. */
function checkPrefixed(reader: Reader, width: number, count: number): void {
  const start = reader.offset + 4;
  const end = start + reader.view.getUint32(reader.offset, true);
  insist(end <= reader.view.byteLength, "a page is cut");
  checkRuns({ view: reader.view, offset: start }, width, count);
  reader.offset = end;
}

/** Repeated and bit-packed runs of at most `count` values in all. */
function checkRuns(reader: Reader, width: number, count: number): void {
  insist(width <= 32, "a page is garbled");
  for (let seen = 0; seen < count && reader.offset < reader.view.byteLength;) {
    const head = readVarInt(reader) >>> 0;
    const isPacked = (head & 1) === 1;
    seen += (head >>> 1) * (isPacked ? 8 : 1);
    insist(seen <= count + MOST_PADDING, "a page is garbled");
    reader.offset += isPacked ? Math.max(1, (head >>> 1) * width) : (width + 7) >> 3;
  }
}
