import { tableFromIPC, Type } from "@uwdata/flechette";
import { type AsyncBuffer, type FileMetaData, parquetMetadataAsync } from "hyparquet";
import { parquetScan, parquetSchema, type SchemaTree } from "hyparquet";
import { compressors as usualCompressors } from "hyparquet-compressors";
import { ReckonError } from "../../../base";
import { checkRowCount, LIMITS, pastLimit } from "../../read/limits";
import type { Sheet } from "../../read/sheet";
import { type ByteSource, slicesOf } from "../../read/source";
import { checkHeaders } from "./checkArrow";
import { checkFooter, PageChecker, rangeOf } from "./checkParquet";
import { type Batch, columnarSheet, type Leaf, unreadable } from "./columnarSheet";
import { leavesOf as arrowLeavesOf } from "./readArrow";
import { unpackLz4Block, unpackZstd } from "./unpack";

const compressors = {
  ...usualCompressors,
  SNAPPY: undefined, // hyparquet's own notices damage
  LZ4_RAW: unpackLz4Block,
  ZSTD: unpackZstd,
};

const SCALES = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** Reads one group of rows at a time, so the file may be larger than memory. */
export async function openParquet(source: ByteSource): Promise<Sheet> {
  const { size, read } = await slicesOf(source);
  const file: AsyncBuffer = {
    byteLength: size,
    slice: async (start, end = size) => (await read(start, end)).buffer,
  };
  try {
    const metadata = await parquetMetadataAsync(file);
    checkLimits(metadata);
    const schema = parquetSchema(metadata);
    checkFooter(metadata, schema, size);
    const columns = schema.children;
    if (new Set(columns.map(({ element }) => element.name)).size < columns.length) {
      // The library finds columns by name, and would give the first one's values for both.
      throw new ReckonError("Two columns have the same name.", {
        hint: "Rename one, and write the file again.",
      });
    }
    const durations = durationsOf(metadata);
    const leaves = columns
      .flatMap((tree, column) => leavesOf(tree, column))
      .map((leaf) => (leaf.holds === "whole" && durations.get(leaf.column)) || leaf);
    const checker = new PageChecker(schema, compressors);
    const scan = await parquetScan({ file, metadata, compressors: checker.compressors });
    const groups = metadata.row_groups.filter(({ num_rows }) => num_rows > 0);
    const unchecked = groups.map((group) => group.columns.map(({ meta_data }) => meta_data!));
    async function* batches(): AsyncGenerator<Batch> {
      for (const [group, range] of scan.ranges.entries()) {
        const batch: Batch = { rowCount: range.rowEnd - range.rowStart, columns: [] };
        const chunks = unchecked[group];
        for (const { element } of columns) {
          while (chunks[0]?.path_in_schema[0] === element.name) {
            checker.check(chunks[0], await read(...rangeOf(chunks[0])));
            chunks.shift();
          }
          batch.columns.push(await scan.readColumn({ ...range, column: element.name }));
        }
        yield batch;
      }
    }
    const rowCount = Number(metadata.num_rows);
    return columnarSheet(source.name, "parquet", { leaves, rowCount }, batches);
  } catch (error) {
    throw unreadable("parquet", error);
  }
}

function checkLimits({ num_rows, row_groups }: FileMetaData): void {
  checkRowCount(num_rows);
  const hint = "Write it with smaller row groups.";
  for (const { num_rows, columns, total_byte_size } of row_groups) {
    if (total_byte_size > LIMITS.unpackedBytes)
      throw pastLimit("unpackedBytes", "for a row group once unpacked", hint);
    if (Number(num_rows) * columns.length > LIMITS.groupCells)
      throw pastLimit("groupCells", "cells in a row group", hint);
  }
}

/** Parquet has no durations. pandas and Polars store bare counts, and the unit in Arrow's schema. */
function durationsOf({ key_value_metadata }: FileMetaData): Map<number, Leaf> {
  const encoded = key_value_metadata?.find(({ key }) => key === "ARROW:schema")?.value;
  if (!encoded) return new Map();
  const bytes = Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0));
  checkHeaders(bytes);
  const { fields } = tableFromIPC(bytes).schema;
  return new Map(
    fields.flatMap((field, column) =>
      field.type.typeId === Type.Duration ? [[column, arrowLeavesOf(field, column)[0]]] : [],
    ),
  );
}

function leavesOf({ element, children, path }: SchemaTree, column: number): Leaf[] {
  const { type, converted_type: converted = "", logical_type: logical } = element;
  const leaf = (holds: Leaf["holds"], scale?: number): Leaf[] => [{ column, path, holds, scale }];
  if (element.repetition_type === "REPEATED") return leaf("text");
  if (children.length > 0)
    return converted || logical
      ? leaf("text")
      : children.flatMap((child) => leavesOf(child, column));
  if (logical?.type === "TIMESTAMP") return leaf(logical.isAdjustedToUTC ? "instant" : "date");
  if (logical?.type === "TIME") return leaf("time", SCALES[logical.unit]);
  if (converted.startsWith("TIMESTAMP")) return leaf("instant");
  if (converted.startsWith("TIME")) return leaf("time", converted === "TIME_MILLIS" ? 3 : 6);
  if (converted === "DATE" || type === "INT96") return leaf("date");
  if (converted === "DECIMAL") {
    // Databases keep long keys so. Unconverted, they lose no digits.
    if (!element.scale && type !== "BYTE_ARRAY") delete element.converted_type;
    return leaf(element.scale ? "number" : "whole");
  }
  if (logical?.type === "NULL") return leaf("text");
  if (type === "INT64") return leaf("whole");
  const isNumber = ["INT32", "FLOAT", "DOUBLE"].includes(type ?? "") || logical?.type === "FLOAT16";
  return leaf(isNumber ? "number" : "text");
}
