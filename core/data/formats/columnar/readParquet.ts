import { tableFromIPC, Type } from "@uwdata/flechette";
import { type AsyncBuffer, type FileMetaData, parquetMetadataAsync } from "hyparquet";
import { parquetScan, parquetSchema, type SchemaTree } from "hyparquet";
import { compressors as usualCompressors } from "hyparquet-compressors";
import { decompressBlock } from "lz4js";
import { ReckonError } from "../../../base";
import { LIMITS, pastLimit } from "../../read/limits";
import type { Sheet } from "../../read/sheet";
import { type ByteSource, slicesOf } from "../../read/source";
import { type Batch, columnarSheet, type Leaf, unreadable } from "./columnarSheet";
import { leavesOf as arrowLeavesOf } from "./readArrow";

const compressors = {
  ...usualCompressors,
  SNAPPY: undefined, // hyparquet's own notices damage
  // The usual one fails on an empty page, as a column without values has.
  LZ4_RAW(packed: Uint8Array, size: number): Uint8Array {
    const bytes = new Uint8Array(size);
    decompressBlock(packed, bytes, 0, packed.length, 0);
    return bytes;
  },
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
    const columns = parquetSchema(metadata).children;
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
    const scan = await parquetScan({ file, metadata, compressors });
    async function* batches(): AsyncGenerator<Batch> {
      for (const range of scan.ranges) {
        const batch: Batch = { rowCount: range.rowEnd - range.rowStart, columns: [] };
        for (const { element } of columns)
          batch.columns.push(await scan.readColumn({ ...range, column: element.name }));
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
  if (num_rows > LIMITS.rows) throw pastLimit("rows", "rows", "Split the file.");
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
  const { fields } = tableFromIPC(
    Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0)),
  ).schema;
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
