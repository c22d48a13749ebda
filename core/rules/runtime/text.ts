import { countOf, LongDecimal } from "../../base";
import { formatDate, Series, SeriesTable } from "../../data";
import { ModelValue, PeriodValue, Self, Struct, type Value } from "./values";

const DEEPEST = 8;
const LONGEST_TEXT = 2 ** 29;
const LONGEST_DESCRIPTION = 160;

export function fieldsOf(object: Struct): Value[] {
  return object.type.fields.map((_, index) => object[`f${index}`]);
}

/** The names and values of an object that has named parts. */
export function entriesOf(value: Value): [string, Value][] | undefined {
  if (value instanceof Struct) {
    return value.type.fields.map(({ name }, index) => [name, value[`f${index}`]]);
  }
  if (value instanceof Self) return [...value.indices.keys()].map((key) => [key, value.get(key)!]);
  return value instanceof Map ? [...(value as Map<string, Value>)] : undefined;
}

/** A value as `println` and `+` write it. `within` holds the objects that are being written. */
export function toText(value: Value, within: Value[] = []): string {
  if (typeof value !== "object" || value === null || value instanceof LongDecimal)
    return String(value);
  if (value instanceof Struct && value.type.isBox) return toText(value.f0);
  if (value instanceof Date) return formatDate(value.getTime());
  if (value instanceof ModelValue) return `Model(${value.name})`;
  if (value instanceof PeriodValue) return value.text;
  if (value instanceof SeriesTable) return `Table(${countOf(value.rowCount, "row")})`;
  if (within.length >= DEEPEST || within.includes(value)) return "…";
  let length = 0;
  function inner(part: Value): string {
    const text = toText(part, [...within, value]);
    // A list may hold one long list many times, and fill the memory before its parts are joined.
    if ((length += text.length) > LONGEST_TEXT) throw new RangeError("Invalid string length");
    return text;
  }
  const entries = entriesOf(value);
  if (!entries) {
    const items = value instanceof Series ? value.values() : (value as Value[]);
    return `[${items.map(inner).join(", ")}]`;
  }
  const parts = entries.map(([name, part]) => `${name}: ${inner(part)}`).join(", ");
  return value instanceof Struct ? `${value.type.name}(${parts})` : `{${parts}}`;
}

/** A value for a message: short, and with text in quotes. */
export function describeValue(value: Value): string {
  if (value === null) return "an unknown value";
  const text = typeof value === "string" ? value : toText(value, Array(DEEPEST - 2).fill(null));
  const short = text.length > LONGEST_DESCRIPTION ? `${text.slice(0, LONGEST_DESCRIPTION)}…` : text;
  return typeof value === "string" ? JSON.stringify(short) : short;
}

/** A value as a series or a table holds it. */
export function toCell(value: Value): number | string | null {
  if (value instanceof LongDecimal) return Number(value);
  return value === null || typeof value === "number" ? value : toText(value);
}
