// From DuckDB's vectors into Reckon's columns. What no number or date can hold exactly becomes text.
import * as api from "@duckdb/node-api";
import duckdb from "@duckdb/node-bindings";
import { countOf, notice, type Notice } from "../../core/base";
import type { Column, Selected } from "../../core/data";
import { checkSize, codeIn, DAY, numberColumn, textColumn } from "../../core/data";
import { isMissing, type Part, textReader } from "./vectors";

const Type = api.DuckDBTypeId;
const WORD = 2 ** 32;
const LAST_TIME = 8.64e15;

interface Collector {
  add(part: Part): void;
  finish(name: string, notices: Notice[]): Column;
}

function joined<Items extends Float64Array | Int32Array>(
  blocks: Items[],
  make: new (length: number) => Items,
): Items {
  const all = new make(blocks.reduce((sum, block) => sum + block.length, 0));
  blocks.reduce((start, block) => (all.set(block, start), start + block.length), 0);
  blocks.length = 0;
  return all;
}

const NARROW = new Map<
  api.DuckDBTypeId,
  { new (buffer: ArrayBuffer): ArrayLike<number>; BYTES_PER_ELEMENT: number }
>([
  [Type.TINYINT, Int8Array],
  [Type.SMALLINT, Int16Array],
  [Type.INTEGER, Int32Array],
  [Type.UTINYINT, Uint8Array],
  [Type.USMALLINT, Uint16Array],
  [Type.UINTEGER, Uint32Array],
  [Type.FLOAT, Float32Array],
  [Type.DOUBLE, Float64Array],
  [Type.DATE, Int32Array],
]);

/** How many 32-bit words a wider whole number has. */
const WIDE = new Map([
  [Type.BIGINT, 2],
  [Type.UBIGINT, 2],
  [Type.HUGEINT, 4],
  [Type.UHUGEINT, 4],
]);

const TICKS_PER_SECOND = new Map([
  [Type.TIMESTAMP_S, 1],
  [Type.TIMESTAMP_MS, 1e3],
  [Type.TIMESTAMP, 1e6],
  [Type.TIMESTAMP_TZ, 1e6],
  [Type.TIMESTAMP_NS, 1e9],
  [Type.TIMESTAMP_TZ_NS, 1e9],
]);

function narrow(part: Part, type: api.DuckDBTypeId): Float64Array {
  const Items = NARROW.get(type)!;
  return new Float64Array(new Items(part.data(Items.BYTES_PER_ELEMENT)));
}

/** Numbers or dates. One that is past `largest` becomes missing, with a notice. */
function quantities(
  read: (part: Part) => Float64Array,
  largest: number,
  make: (name: string, values: Float64Array, notices: Notice[]) => Column,
): Collector {
  const blocks: Float64Array[] = [];
  let endless = 0;
  return {
    add(part) {
      const values = read(part);
      for (let at = 0; at < values.length; at++) {
        if (isMissing(part.valid, at)) values[at] = NaN;
        else if (Math.abs(values[at]) > largest) [values[at], endless] = [NaN, endless + 1];
      }
      blocks.push(values);
    },
    finish(name, notices) {
      const message = `"${name}" has ${countOf(endless, "infinite value")}, which a table holds as missing.`;
      if (endless > 0) notices.push(notice("infinite-values", message));
      return make(name, joined(blocks, Float64Array), notices);
    },
  };
}

/** Whole numbers and decimals: `words` of 32 bits, with `scale` digits after the point. */
function exact(words: number, scale: number, isSigned: boolean): Collector {
  /** By row, the digits of what a number would round. */
  const long = new Map<number, string>();
  const [divisor, safe] = [
    Number(`1e${scale}`),
    scale === 0 ? Number.MAX_SAFE_INTEGER : scale > 22 ? -1 : 1e15,
  ];
  let rows = 0;
  function read(part: Part): Float64Array {
    const data = new Int32Array(part.data(4 * words));
    const values = new Float64Array(part.count);
    let vector: api.DuckDBVector | undefined;
    for (let at = 0; at < part.count; at++) {
      const [start, high] = [at * words, data[at * words + 1]];
      const digits = high * WORD + (data[start] >>> 0);
      const isShort =
        words === 2 || (data[start + 2] === high >> 31 && data[start + 3] === high >> 31);
      if (isShort && Math.abs(digits) <= safe && (isSigned || high >= 0))
        values[at] = digits / divisor;
      else if (!isMissing(part.valid, at)) {
        vector ??= part.chunk.getColumnVector(part.index);
        const text = String(vector.getItem(at));
        values[at] = Number(text);
        const significant = text.replace(/^[-0.]+|\.?0*$|\./g, "").length;
        if (scale === 0 || significant > 15) long.set(rows + at, text);
      }
    }
    rows += part.count;
    return values;
  }
  return quantities(read, Infinity, (name, values, notices) => {
    if (long.size === 0) return numberColumn(name, values);
    const message = `"${name}" is kept as text, since a number cannot hold all the digits of ${[...long.values()][0]}.`;
    notices.push(
      notice("long-numbers", message, {
        remedies: [{ text: "To round them, cast it to DOUBLE." }],
      }),
    );
    const texts = Array.from(values, (value, row) =>
      Number.isNaN(value) ? null : (long.get(row) ?? String(value)),
    );
    return { ...textColumn(name, texts), declared: true };
  });
}

function dates(type: api.DuckDBTypeId): Collector {
  const ticks = (TICKS_PER_SECOND.get(type) ?? 1) / 1000;
  const zoned = type === Type.TIMESTAMP_TZ || type === Type.TIMESTAMP_TZ_NS;
  let cut = 0;
  function read(part: Part): Float64Array {
    if (type === Type.DATE) return narrow(part, type).map((day) => day * DAY);
    const data = new Int32Array(part.data(8));
    const values = new Float64Array(part.count);
    for (let at = 0; at < part.count; at++) {
      const [low, high] = [data[2 * at] >>> 0, data[2 * at + 1]];
      if (high === 0x7fffffff || high === -0x80000000) values[at] = Infinity;
      else if (ticks < 1) values[at] = (high * WORD + low) * 1000;
      else {
        // Long division, since the ticks are too many for a number.
        const whole = Math.floor(high / ticks);
        const rest = ((high - whole * ticks) * WORD + low) / ticks;
        values[at] = whole * WORD + Math.floor(rest);
        if (rest !== Math.floor(rest) && !isMissing(part.valid, at)) cut++;
      }
    }
    return values;
  }
  return quantities(read, LAST_TIME, (name, values, notices) => {
    const message = `"${name}" has ${countOf(cut, "time")} finer than a millisecond, which a table cuts to that.`;
    const remedies = [{ text: "To keep the digits, cast it to VARCHAR." }];
    if (cut > 0) notices.push(notice("fine-times", message, { remedies }));
    return {
      name,
      type: "date",
      kind: "continuous",
      role: "input",
      values,
      ...(zoned && { zoned }),
    };
  });
}

function coded(read: (part: Part, known: Map<string, number>) => Int32Array): Collector {
  const blocks: Int32Array[] = [];
  const known = new Map<string, number>();
  return {
    add: (part) => blocks.push(read(part, known)),
    finish: (name) => ({
      ...textColumn(name, []),
      codes: joined(blocks, Int32Array),
      dictionary: [...known.keys()],
    }),
  };
}

/** As DuckDB's JSON, with whole numbers as numbers wherever that is exact. */
const toJson: api.DuckDBValueConverter<api.Json> = (value, type, converter) => {
  if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  return type.typeId === Type.INTERVAL && value !== null
    ? String(value)
    : api.JsonDuckDBValueConverter(value, type, converter);
};

/** Truth values, times of day and intervals as DuckDB writes them; lists, structs and maps as JSON. */
function readOthers({ chunk, index }: Part, known: Map<string, number>): Int32Array {
  return Int32Array.from(chunk.convertColumnValues(index, toJson), (value) =>
    value === null ? -1 : codeIn(known, typeof value === "string" ? value : JSON.stringify(value)),
  );
}

function collectorOf(type: api.DuckDBType): Collector {
  const { typeId } = type;
  if (typeId === Type.VARCHAR) return coded(textReader());
  if (typeId === Type.DATE || TICKS_PER_SECOND.has(typeId)) return dates(typeId);
  if (NARROW.has(typeId))
    return quantities((part) => narrow(part, typeId), Number.MAX_VALUE, numberColumn);
  if (WIDE.has(typeId))
    return exact(WIDE.get(typeId)!, 0, typeId === Type.BIGINT || typeId === Type.HUGEINT);
  if (type.typeId !== Type.DECIMAL) return coded(readOthers);
  const { width, scale } = type;
  if (width > 9) return exact(width > 18 ? 4 : 2, scale, true);
  const read = (part: Part): Float64Array =>
    narrow(part, width > 4 ? Type.INTEGER : Type.SMALLINT).map((digits) => digits / 10 ** scale);
  return quantities(read, Infinity, numberColumn);
}

export async function unload(result: api.DuckDBResult, signal?: AbortSignal): Promise<Selected> {
  const names = result.columnNames();
  const collectors = result.columnTypes().map(collectorOf);
  let rowCount = 0;
  for await (const chunk of result) {
    signal?.throwIfAborted();
    const count = chunk.rowCount;
    checkSize((rowCount += count), names.length, "Add a LIMIT, or filter the rows.");
    collectors.forEach((collector, index) => {
      const vector = duckdb.data_chunk_get_vector(chunk.chunk, index);
      const data = (width: number): ArrayBuffer =>
        new Uint8Array(duckdb.vector_get_data(vector, count * width)).buffer;
      const valid = duckdb.vector_get_validity(vector, 8 * Math.ceil(count / 64));
      collector.add({ count, data, valid, chunk, index });
    });
  }
  const notices: Notice[] = [];
  const columns = collectors.map((collector, at) => collector.finish(names[at], notices));
  return { table: { rowCount, columns }, notices };
}
