// What Parquet and Arrow share: columns whose types the file declares.
import { countTo, messageOf, ReckonError } from "../../../base";
import { checkColumnCount } from "../../read/limits";
import { distinctNames, emptyRawColumn, type Field } from "../../read/sheet";
import type { RawColumn, Sheet, Shortcut } from "../../read/sheet";
import { rawColumnOf, rowsPerBlock, type Value } from "../../read/valueBlock";
import { formatDate, formatTime } from "../../values/dates";
import { FORMATS } from "../catalog";

/** A column of the file, or a member of a column of structs. */
export interface Leaf {
  /** Its position among the file's columns, and the names from there down. */
  column: number;
  path: string[];
  /** `whole` may be too long for a number. Dates and instants are milliseconds or `Date`s. */
  holds: "number" | "whole" | "date" | "instant" | "time" | "text";
  /** For numbers and times: the power of ten that values are to be divided by. */
  scale?: number;
}

/** Some rows, as the library gives them. */
export interface Batch {
  rowCount: number;
  columns: { length: number; at(row: number): unknown }[];
}

const TYPES = {
  number: "number",
  date: "date",
  instant: "date",
  time: "text",
  text: "text",
} as const;
/** As far as a `Date` goes. Databases write "infinity" as a time beyond it. */
const LAST_TIME = 8.64e15;

export function columnarSheet(
  file: string,
  format: "parquet" | "arrow",
  { leaves, rowCount }: { leaves: Leaf[]; rowCount: number },
  batches: () => AsyncIterable<Batch> | Iterable<Batch>,
): Sheet {
  checkColumnCount(leaves.length);
  const names = distinctNames(leaves.map(({ path }) => path.join(".")));
  const fields = leaves.map(({ holds }, at): Field => {
    const type = holds === "whole" ? undefined : TYPES[holds];
    const isPandasIndex = /^__index_level_\d+__$/.test(names[at]);
    return { name: names[at], type, isLiteral: true, ...(isPandasIndex && { role: "ignore" }) };
  });
  const size = rowsPerBlock(fields.length);
  let done = 0;
  return {
    file,
    fields,
    detected: () => ({ format }),
    fractionRead: () => done / (rowCount || 1),
    async *blocks() {
      done = 0;
      try {
        for await (const batch of batches()) {
          const isEven = batch.columns.every(({ length }) => length === batch.rowCount);
          insist(isEven, "its columns differ in length");
          for (let first = 0; first < batch.rowCount; first += size) {
            const count = Math.min(size, batch.rowCount - first);
            const lines = countTo(count).map((row) => done + row + 1);
            done += count;
            yield {
              lines,
              column(index, shortcut) {
                const leaf = leaves[index];
                const values = batch.columns[leaf.column];
                const valueAt = (row: number): unknown =>
                  memberOf(values.at(first + row), leaf.path);
                return readLeaf(leaf, count, valueAt, shortcut);
              },
            };
          }
        }
      } catch (error) {
        throw unreadable(format, error);
      }
    },
  };
}

/** `fault` is what is wrong with the file otherwise. */
export function insist(isSound: unknown, fault: string): asserts isSound {
  if (!isSound) throw new Error(fault);
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** For whatever a library throws. */
export function unreadable(format: "parquet" | "arrow", error: unknown): ReckonError {
  if (error instanceof ReckonError) return error;
  // These come of reading past an end, and their own words would say nothing.
  const isOverrun = error instanceof TypeError || error instanceof RangeError;
  return new ReckonError(
    `The ${FORMATS[format].title} file cannot be read (${isOverrun ? "it is garbled" : messageOf(error)}).`,
    {
      hint: "It may be damaged or cut short: copy it or write it again.",
    },
  );
}

function memberOf(value: unknown, path: string[]): unknown {
  for (let depth = 1; depth < path.length; depth++)
    value = (value as Record<string, unknown> | null | undefined)?.[path[depth]];
  return value;
}

function readLeaf(
  leaf: Leaf,
  count: number,
  valueAt: (row: number) => unknown,
  shortcut: Shortcut,
): RawColumn {
  const isDate = leaf.holds === "date" || leaf.holds === "instant";
  if (!isDate || shortcut.reads !== "dates")
    return rawColumnOf(count, (row) => cellOf(valueAt(row), leaf), shortcut);
  const raw = emptyRawColumn(count, shortcut);
  for (let row = 0; row < count; row++) {
    raw.values[row] = timeOf(valueAt(row));
    if (!Number.isNaN(raw.values[row])) raw.converted++;
  }
  return { ...raw, zoned: leaf.holds === "instant" };
}

function timeOf(value: unknown): number {
  const time = Math.floor(Number(value ?? NaN));
  return Math.abs(time) <= LAST_TIME ? time : NaN;
}

function cellOf(value: unknown, { holds, scale = 0 }: Leaf): Value {
  if (value === null || value === undefined) return null;
  if (holds === "text") return textOf(value);
  if (holds === "date" || holds === "instant") {
    const time = timeOf(value);
    if (Number.isNaN(time)) return null;
    return holds === "date" ? formatDate(time) : `${formatDate(time, true)}Z`;
  }
  const digits =
    value instanceof Uint8Array
      ? BigInt.asIntN(8 * value.length, BigInt(`0x${textOf(value)}`))
      : (value as number | bigint);
  const number = scale === 0 ? Number(digits) : Number(`${digits}e${-scale}`);
  if (holds === "time") return formatTime(Math.floor(number * 1000 + 1e-6));
  if (Number.isNaN(number)) return null;
  const fits = holds === "whole" ? Number.isSafeInteger(number) : Number.isFinite(number);
  return fits ? number : String(digits);
}

/** Bytes become hexadecimal digits, and a list or a map its JSON text. */
function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (value instanceof Uint8Array)
    return Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return JSON.stringify(value, (_, inner: unknown) => {
    if (typeof inner === "bigint")
      return Number.isSafeInteger(Number(inner)) ? Number(inner) : String(inner);
    if (inner instanceof Map) return Object.fromEntries(inner) as object;
    return ArrayBuffer.isView(inner) ? [...(inner as Uint8Array)] : inner;
  });
}
