import * as arrow from "@uwdata/flechette";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { digitsAt } from "../columns";
import type { Column, ColumnInfo } from "../table";
import { DAY, hasTimeOfDay } from "../values/dates";
import type { Content } from "./content";

/** How a column is stored. A `day` is a date without a time, an `instant` has a zone, and `digits` are long Decimals as text. */
type Stored = "integer" | "number" | "text" | "digits" | "day" | "date" | "instant";

type Batch = arrow.Batch<unknown>;
type Convert = (value: number) => number | bigint;
type SchemaElement = ParquetWriter["schema"][number];

const ROWS_PER_GROUP = 100_000;
const MAGIC = new TextEncoder().encode("ARROW1\0\0");
/** The length of the mark that ends a stream of Arrow. */
const END_OF_STREAM = 8;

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
  for await (const valuesAt of groupsOf(content, stored, parquetValue)) {
    // One column's values live at a time.
    const columnData = schema.map(({ name }, at) => ({
      name,
      get data() {
        return valuesAt(at);
      },
    }));
    await parquet.write({ columnData, rowGroupSize: ROWS_PER_GROUP });
    yield takeWritten();
  }
  await parquet.finish();
  yield takeWritten();
}

function parquetValue(stored: Stored): Convert {
  return stored === "number" ? Number : stored === "day" ? (date) => date / DAY : BigInt;
}

/**
 * Arrow's file format: a stream of batches, and a footer that says where they lie. The library makes
 * a footer only with a whole file, so it is given one whose batches have kept just their sizes.
 */
export async function* writeArrow(content: Content): AsyncGenerator<Uint8Array> {
  const stored = await storageOf(content);
  const types = stored.map((each) => ARROW[each]);
  const tableOf = (groups: Batch[][]): arrow.Table =>
    arrow.tableFromColumns(
      content.columns.map(({ name }, at) => [
        name,
        new arrow.Column(
          groups.map((batches) => batches[at]),
          types[at],
        ),
      ]),
    );
  const streamOf = (groups: Batch[][]): Uint8Array =>
    arrow.tableToIPC(tableOf(groups), { format: "stream" })!.subarray(0, -END_OF_STREAM);
  const schema = streamOf([]);
  yield* [MAGIC, schema];
  let written = MAGIC.length + schema.length;
  const hollow: Batch[][] = [];
  let zeros = new Uint8Array(0);
  for await (const valuesAt of groupsOf(content, stored, () => Number)) {
    const batches = types.map((type, at) => arrow.columnFromArray(valuesAt(at), type).data[0]);
    const bytes = streamOf([batches]).subarray(schema.length);
    written += bytes.length;
    if (zeros.length < bytes.length) zeros = new Uint8Array(2 * bytes.length);
    for (const batch of batches)
      for (const part of ["validity", "offsets", "values"] as const)
        Object.assign(batch, { [part]: zeros.subarray(0, batch[part]?.byteLength ?? 0) });
    hollow.push(batches);
    yield bytes;
  }
  const rest: Uint8Array[] = [];
  const write = (bytes: Uint8Array): void =>
    void ((written -= bytes.length) < 0 && rest.push(bytes));
  const sink = { write, pad: (count: number) => write(new Uint8Array(count)), finish: () => null };
  arrow.tableToIPC(tableOf(hollow), { format: "file", sink });
  yield* rest;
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

/** For each group of rows, what gives a column's values. */
async function* groupsOf(
  content: Content,
  stored: Stored[],
  converter: (stored: Stored) => Convert,
): AsyncGenerator<(at: number) => unknown[]> {
  for await (const { columns, rowCount } of content.blocks()) {
    for (let first = 0; first < rowCount; first += ROWS_PER_GROUP) {
      yield (at) => {
        const valueAt = valueReader(columns[at], stored[at], converter(stored[at]));
        const values = new Array<unknown>(Math.min(rowCount - first, ROWS_PER_GROUP));
        for (let row = 0; row < values.length; row++) values[row] = valueAt(first + row);
        return values;
      };
    }
  }
}

function valueReader(column: Column, stored: Stored, convert: Convert): (row: number) => unknown {
  if (column.type === "text") return (row) => column.dictionary[column.codes[row]] ?? null;
  return (row) => {
    const value = column.values[row];
    if (!Number.isFinite(value)) return null;
    return stored === "digits" ? (digitsAt(column, row) ?? String(value)) : convert(value);
  };
}
