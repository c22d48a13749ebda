import { CompressionType, type Field, setCompressionCodec } from "@uwdata/flechette";
import { tableFromIPC, Type } from "@uwdata/flechette";
import { checkRowCount, LIMITS, pastLimit } from "../../read/limits";
import type { Sheet } from "../../read/sheet";
import { type ByteSource, readWhole } from "../../read/source";
import { checkHeaders, checkValues } from "./checkArrow";
import { columnarSheet, insist, type Leaf, unreadable } from "./columnarSheet";
import { unpackLz4Frame, unpackZstd } from "./unpack";

type Codec = Parameters<typeof setCompressionCodec>[1];

/** Arrow's file format, which is also Feather's, or its stream format. */
export async function openArrow(source: ByteSource): Promise<Sheet> {
  const bytes = await readWhole(source);
  try {
    checkHeaders(bytes);
    allowCompression();
    const table = tableFromIPC(bytes, { useBigInt: true, useDecimalInt: true, useMap: true });
    insist(table.numCols > 0, "it has no columns");
    checkRowCount(table.numRows);
    for (const { data } of table.children) data.forEach(checkValues);
    const leaves = table.schema.fields.flatMap((field, column) => leavesOf(field, column));
    return columnarSheet(source.name, "arrow", { leaves, rowCount: table.numRows }, function* () {
      for (const [at, { length }] of table.children[0].data.entries()) {
        const columns = table.children.map(({ data }) => data[at]);
        yield { rowCount: length, columns };
      }
    });
  } catch (error) {
    throw unreadable("arrow", error);
  }
}

/** For one file, whose buffers count together against the limit. */
function allowCompression(): void {
  let total = 0;
  const codec = (unpack: (packed: Uint8Array, size: number) => Uint8Array): Codec => ({
    encode: (bytes: Uint8Array) => bytes,
    decode(packed: Uint8Array, size = 0) {
      if ((total += size) <= LIMITS.unpackedBytes) return unpack(packed, size);
      throw pastLimit("unpackedBytes", "for a file once unpacked", "Save it as Parquet.");
    },
  });
  setCompressionCodec(CompressionType.LZ4_FRAME, codec(unpackLz4Frame));
  setCompressionCodec(CompressionType.ZSTD, codec(unpackZstd));
}

export function leavesOf({ name, type }: Field, column: number, above: string[] = []): Leaf[] {
  const path = [...above, name];
  const leaf = (holds: Leaf["holds"], scale?: number): Leaf[] => [{ column, path, holds, scale }];
  switch (type.typeId) {
    case Type.Struct:
      return type.children.flatMap((child) => leavesOf(child, column, path));
    case Type.Dictionary:
      return leavesOf({ name, type: type.dictionary } as Field, column, above);
    case Type.RunEndEncoded:
      return leavesOf({ ...type.children[1], name }, column, above);
    case Type.Int:
      return leaf(type.bitWidth === 64 ? "whole" : "number");
    case Type.Float:
      return leaf("number");
    case Type.Decimal:
      return leaf(type.scale === 0 ? "whole" : "number", type.scale);
    case Type.Duration:
      return leaf("number", 3 * type.unit);
    case Type.Time:
      return leaf("time", 3 * type.unit);
    case Type.Date:
      return leaf("date");
    case Type.Timestamp:
      return leaf(type.timezone ? "instant" : "date");
    default:
      return leaf("text");
  }
}
