// From Reckon's columns into DuckDB, a vector at a time.
import { setImmediate as breathe } from "node:timers/promises";
import * as api from "@duckdb/node-api";
import duckdb from "@duckdb/node-bindings";
import type { Column, NumericColumn, Table, TextColumn } from "../../core/data";
import { DAY, hasTimeOfDay, identifier } from "../../core/data";

const VECTOR = duckdb.vector_size();
const CHUNKS_PER_BREATH = 256;
const WORD = 2 ** 32;

interface Feeder {
  /** The type in the table, and that of the vectors, which DuckDB casts from. */
  stored: string;
  fed: api.DuckDBType;
  /** Puts the rows from `first` on into `vector`, and clears the bit in `valid` of each missing one. */
  feed(vector: duckdb.Vector, first: number, count: number, valid: Int32Array): void;
}

const clear = (valid: Int32Array, at: number): number => (valid[at >> 5] &= ~(1 << at));

function send(
  vector: duckdb.Vector,
  data: ArrayBufferView & { BYTES_PER_ELEMENT: number },
  count: number,
): void {
  duckdb.copy_data_to_vector(
    vector,
    0,
    data.buffer as ArrayBuffer,
    0,
    count * data.BYTES_PER_ELEMENT,
  );
}

function doubles({ values }: NumericColumn): Feeder {
  const data = new Float64Array(VECTOR);
  return {
    stored: "DOUBLE",
    fed: api.DOUBLE,
    feed(vector, first, count, valid) {
      data.set(values.subarray(first, first + count));
      for (let at = 0; at < count; at++) if (Number.isNaN(data[at])) clear(valid, at);
      send(vector, data, count);
    },
  };
}

/** Each value times `scale` as 64 bits, worked in two halves so that it is exact. */
function longs({ values }: NumericColumn, fed: api.DuckDBType, scale: number): Feeder {
  const halves = new Int32Array(2 * VECTOR);
  return {
    stored: fed.toString(),
    fed,
    feed(vector, first, count, valid) {
      for (let at = 0; at < count; at++) {
        const value = values[first + at];
        if (Number.isNaN(value)) clear(valid, at);
        const high = Math.floor(value / WORD);
        const low = (value - high * WORD) * scale;
        halves[2 * at] = low;
        halves[2 * at + 1] = high * scale + Math.floor(low / WORD);
      }
      send(vector, halves, 2 * count);
    },
  };
}

function days({ values }: NumericColumn): Feeder {
  const data = new Int32Array(VECTOR);
  return {
    stored: "DATE",
    fed: api.DATE,
    feed(vector, first, count, valid) {
      for (let at = 0; at < count; at++) {
        if (Number.isNaN(values[first + at])) clear(valid, at);
        data[at] = values[first + at] / DAY;
      }
      send(vector, data, count);
    },
  };
}

/** The codes go as an ENUM where the dictionary can be one. A code outside it is a missing value. */
function texts({ codes, dictionary }: TextColumn): Feeder {
  const size = dictionary.length;
  const isEnum =
    size > 0 &&
    size < 0xffff &&
    new Set(dictionary).size === size &&
    !dictionary.some((word) => /[\0\p{Surrogate}]/u.test(word));
  const fed = isEnum ? api.ENUM(dictionary) : undefined;
  const data = new (fed?.internalTypeId === api.DuckDBTypeId.UTINYINT ? Uint8Array : Uint16Array)(
    VECTOR,
  );
  return {
    stored: "VARCHAR",
    fed: fed ?? api.VARCHAR,
    feed(vector, first, count, valid) {
      for (let at = 0; at < count; at++) {
        const code = codes[first + at];
        const isPresent = code >= 0 && code < size;
        if (!isPresent) clear(valid, at);
        if (isEnum) data[at] = isPresent ? code : 0;
        else if (isPresent) duckdb.vector_assign_string_element(vector, at, dictionary[code]);
      }
      if (isEnum) send(vector, data, count);
    },
  };
}

function feederOf(column: Column): Feeder {
  if (column.type === "text") return texts(column);
  if (column.type === "number") return doubles(column);
  if (column.type === "integer") return longs(column, api.BIGINT, 1);
  if (column.zoned) return longs(column, api.TIMESTAMPTZ, 1000);
  return hasTimeOfDay(column.values) ? longs(column, api.TIMESTAMP, 1000) : days(column);
}

export async function load(
  connection: api.DuckDBConnection,
  name: string,
  { rowCount, columns }: Table,
  signal?: AbortSignal,
): Promise<void> {
  const feeders = columns.map(feederOf);
  const declared = columns.map((column, at) => `${identifier(column.name)} ${feeders[at].stored}`);
  await connection.run(`CREATE TABLE ${identifier(name)} (${declared.join(", ")})`);
  const appender = await connection.createAppender(name);
  const chunk = api.DuckDBDataChunk.create(feeders.map(({ fed }) => fed));
  const valid = new Int32Array(VECTOR / 32);
  try {
    for (let first = 0; first < rowCount; first += VECTOR) {
      const count = Math.min(VECTOR, rowCount - first);
      chunk.reset();
      chunk.rowCount = count;
      feeders.forEach((feeder, at) => {
        const vector = duckdb.data_chunk_get_vector(chunk.chunk, at);
        feeder.feed(vector, first, count, valid.fill(-1));
        if (valid.every((bits) => bits === -1)) return;
        duckdb.vector_ensure_validity_writable(vector);
        duckdb.copy_data_to_vector_validity(vector, 0, valid.buffer, 0, valid.byteLength);
      });
      appender.appendDataChunk(chunk);
      if (first % (VECTOR * CHUNKS_PER_BREATH) === 0) await breathe();
      signal?.throwIfAborted();
    }
  } finally {
    appender.closeSync();
  }
}
