import * as arrow from "@uwdata/flechette";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { digitsAt } from "../columns";
import { LIMITS, pastLimit } from "../read/limits";
import type { Column, ColumnInfo } from "../table";
import { DAY, hasTimeOfDay } from "../values/dates";
import type { Content } from "./content";

/** How a column is stored. A `day` is a date without a time, an `instant` has a zone, and `digits` are long Decimals as text. */
type Stored = "integer" | "number" | "text" | "digits" | "day" | "date" | "instant";

type SchemaElement = ParquetWriter["schema"][number];

const ROWS_PER_GROUP = 100_000;

const TEXT = {
  type: "BYTE_ARRAY",
  converted_type: "UTF8",
  logical_type: { type: "STRING" },
} as const;
const PARQUET: Record<Stored, Omit<SchemaElement, "name">> = {
  integer: { type: "INT64" },
  number: { type: "DOUBLE" },
  text: TEXT,
  digits: TEXT,
  day: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
  date: {
    type: "INT64",
    logical_type: { type: "TIMESTAMP", unit: "MILLIS", isAdjustedToUTC: false },
  },
  instant: {
    type: "INT64",
    logical_type: { type: "TIMESTAMP", unit: "MILLIS", isAdjustedToUTC: true },
  },
};

const ARROW: Record<Stored, arrow.DataType> = {
  integer: arrow.int64(),
  number: arrow.float64(),
  text: arrow.utf8(),
  digits: arrow.utf8(),
  day: arrow.dateDay(),
  date: arrow.timestamp(arrow.TimeUnit.MILLISECOND),
  instant: arrow.timestamp(arrow.TimeUnit.MILLISECOND, "UTC"),
};

export async function* writeParquet(content: Content): AsyncGenerator<Uint8Array> {
  const stored = await storageOf(content);
  const schema = content.columns.map(({ name }, at): SchemaElement => ({
    name,
    repetition_type: "OPTIONAL",
    ...PARQUET[stored[at]],
  }));
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({
    writer,
    schema: [{ name: "root", num_children: schema.length }, ...schema],
  });
  const takeWritten = (): Uint8Array => {
    const written = new Uint8Array(writer.getBuffer());
    writer.index = 0; // as the library's own file writer does
    return written;
  };
  for await (const { columns, rowCount } of content.blocks()) {
    for (let first = 0; first < rowCount; first += ROWS_PER_GROUP) {
      const end = Math.min(rowCount, first + ROWS_PER_GROUP);
      const columnData = columns.map((column, at) => ({
        name: column.name,
        data: valuesOf(column, stored[at], first, end, parquetValue(stored[at])),
      }));
      await parquet.write({ columnData, rowGroupSize: ROWS_PER_GROUP });
      yield takeWritten();
    }
  }
  await parquet.finish();
  yield takeWritten();
}

function parquetValue(stored: Stored): (value: number) => number | bigint {
  return stored === "number" ? Number : stored === "day" ? (date) => date / DAY : BigInt;
}

/** Arrow's file format. The library makes it in one piece. */
export async function* writeArrow(content: Content): AsyncGenerator<Uint8Array> {
  const stored = await storageOf(content);
  const types = stored.map((each) => ARROW[each]);
  const batches = types.map((): arrow.Batch<unknown>[] => []);
  let size = 0;
  for await (const { columns, rowCount } of content.blocks()) {
    for (let first = 0; first < rowCount; first += ROWS_PER_GROUP) {
      columns.forEach((column, at) => {
        const values = valuesOf(
          column,
          stored[at],
          first,
          Math.min(rowCount, first + ROWS_PER_GROUP),
          Number,
        );
        const [batch] = arrow.columnFromArray(values, types[at]).data;
        batches[at].push(batch);
        size += batch.values.byteLength + (batch.offsets?.byteLength ?? 0);
      });
      if (size > LIMITS.heldBytes)
        throw pastLimit("heldBytes", "for an Arrow file", "Write Parquet instead.");
    }
  }
  const table = arrow.tableFromColumns(
    content.columns.map(({ name }, at) => [name, new arrow.Column(batches[at], types[at])]),
  );
  yield arrow.tableToIPC(table, { format: "file" })!;
}

/** Looks through the rows if there are dates, to see which columns hold only days. */
async function storageOf(content: Content): Promise<Stored[]> {
  const storedAs = ({ type, zoned }: ColumnInfo): Stored =>
    type !== "date" ? type : zoned ? "instant" : "day";
  const stored = content.columns.map((column, at) =>
    content.hasDigits?.[at] ? "digits" : storedAs(column),
  );
  for await (const { columns } of stored.includes("day") ? content.blocks() : []) {
    columns.forEach((column, at) => {
      if (stored[at] === "day" && column.type === "date" && hasTimeOfDay(column.values))
        stored[at] = "date";
    });
    if (!stored.includes("day")) break;
  }
  return stored;
}

function valuesOf(
  column: Column,
  stored: Stored,
  first: number,
  end: number,
  convert: (value: number) => number | bigint,
): unknown[] {
  if (column.type === "text")
    return Array.from(column.codes.subarray(first, end), (code) => column.dictionary[code] ?? null);
  return Array.from(column.values.subarray(first, end), (value, at) => {
    if (!Number.isFinite(value)) return null;
    return stored === "digits" ? (digitsAt(column, first + at) ?? String(value)) : convert(value);
  });
}
