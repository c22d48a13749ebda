import {
  decimalOf,
  LongDecimal,
  longDigits,
  parseExactJson,
  ReckonError,
  suggestName,
} from "../../base";
import {
  formatDate,
  isMissingWord,
  parseDate,
  parseDecimal,
  parseNumber,
  Series,
} from "../../data";
import { type Type, typeName } from "../language/types";
import { hasType } from "./operations/checks";
import type { Runtime } from "./runtime";
import { describeValue, entriesOf, toText } from "./text";
import { type SlotInfo, Struct, type Value } from "./values";

export type Json =
  null | boolean | number | LongDecimal | string | Json[] | { [name: string]: Json };

const DEEPEST = 100;
const MOST_OBJECTS = 4_000_000;
/** So many items count as one object more. */
const ITEMS_PER_OBJECT = 10;
export const TRUTHS = new Map([
  ...["true", "yes", "y", "t", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "n", "f", "off", "0"].map((word) => [word, false] as const),
]);
const WANTED: Partial<Record<Type["kind"], string>> = {
  boolean: "true or false",
  integer: "a whole number",
  double: "a number",
  decimal: "a number",
  string: "text",
  date: "a date such as 2024-03-01",
  list: "a list",
  series: "a list of numbers",
};

/** A value as results show it. An object met again inside itself becomes "…". */
export function toJson(value: Value): Json {
  if (typeof value !== "object" || value === null) return value === 0 ? 0 : value;
  return objectToJson(value, { path: [], left: MOST_OBJECTS });
}

/** An object that is reached by many paths is written for each, so `left` bounds the work. */
function objectToJson(value: object, walk: { path: object[]; left: number }): Json {
  if (value instanceof LongDecimal) return value;
  if (value instanceof Series) return value.values();
  const entries = entriesOf(value);
  if (!entries && !Array.isArray(value)) return toText(value);
  if (walk.path.length >= DEEPEST || walk.path.includes(value)) return "…";
  walk.left -= 1 + (entries ?? (value as Value[])).length / ITEMS_PER_OBJECT;
  if (walk.left < 0) throw new ReckonError("A value holds too many objects to be written out.");
  const inner = (part: Value): Json =>
    typeof part === "object" && part !== null ? objectToJson(part, walk) : toJson(part);
  walk.path.push(value);
  const json = entries
    ? Object.fromEntries(entries.map(([name, part]) => [name, inner(part)]))
    : (value as Value[]).map(inner);
  walk.path.pop();
  return json;
}

/** Any JavaScript value as an Object. What has no counterpart is unknown. */
export function toValue(given: unknown, depth = 0): Value {
  if (typeof given === "string" || typeof given === "boolean") return given;
  if (typeof given === "number") return Number.isFinite(given) ? given : null;
  if (typeof given === "bigint") return decimalOf(String(given));
  if (typeof given !== "object" || given === null) return null;
  if (given instanceof Date) return Number.isNaN(given.getTime()) ? null : new Date(given);
  const digits = longDigits(given);
  if (digits !== undefined) return decimalOf(digits);
  if (given instanceof Struct || given instanceof Series) return given;
  if (depth > DEEPEST) throw new ReckonError(`A value is nested more than ${DEEPEST} deep.`);
  if (Array.isArray(given) || ArrayBuffer.isView(given)) {
    return Array.from(given as unknown[], (item) => toValue(item, depth + 1));
  }
  const entries = given instanceof Map ? [...given] : Object.entries(given);
  return new Map(entries.map(([name, part]) => [String(name), toValue(part, depth + 1)]));
}

/**
 * Reads a flag, a cell or a JSON value as the type of the variable or field that it is for. Only an
 * object of a class needs the runtime.
 */
export function readAs(given: unknown, slot: SlotInfo, runtime?: Runtime): Value {
  const { type, name } = slot;
  const value = toValue(given);
  if (hasType(value, type)) return value;
  if (typeof value === "string" && isMissingWord(value)) return null;
  const read = convert(value, slot, runtime);
  if (read !== undefined && hasType(read, type)) return read;
  const wanted = WANTED[type.kind] ?? `a value of type ${typeName(type)}`;
  throw new ReckonError(`"${name}" needs ${wanted}, but is given ${describeValue(value)}.`);
}

function convert(value: Value, { name, type }: SlotInfo, runtime?: Runtime): Value | undefined {
  const isText = typeof value === "string";
  switch (type.kind) {
    case "string":
      if (value instanceof Date) return formatDate(value.getTime());
      return typeof value === "object" && !longDigits(value) ? undefined : String(value);
    case "boolean":
      return typeof value === "object" ? undefined : TRUTHS.get(String(value).trim().toLowerCase());
    case "integer":
    case "double":
      if (value instanceof LongDecimal) return Number(value);
      return (isText ? toValue(parseNumber(value)) : null) ?? undefined;
    case "decimal":
      return isText ? parseDecimal(value) : undefined;
    case "date":
      return (isText ? toValue(new Date(parseDate(value))) : null) ?? undefined;
    case "list":
      return asList(value)?.map((item) => readAs(item, { name, type: type.element }, runtime));
    case "series": {
      const slot: SlotInfo = { name, type: { kind: "double" } };
      const items = asList(value)?.map((item) => readAs(item, slot, runtime) as number | null);
      return items && Series.from(items);
    }
    case "class":
      return runtime && asStruct(isText ? parseJson(value) : value, type.index, runtime);
    default:
      return undefined;
  }
}

/** JSON text as an Object, or undefined if it is not JSON. */
export function parseJson(text: string): Value | undefined {
  try {
    return toValue(parseExactJson(text));
  } catch {
    return undefined;
  }
}

function asList(value: Value): Value[] | undefined {
  if (typeof value !== "string") return Array.isArray(value) ? (value as Value[]) : undefined;
  if (!value.trim().startsWith("[")) return value.split(",").map((item) => item.trim());
  return parseJson(value) as Value[] | undefined;
}

function asStruct(value: Value | undefined, index: number, runtime: Runtime): Value | undefined {
  if (!(value instanceof Map)) return undefined;
  const { name, fields } = runtime.outline.classes[index];
  const names = fields.map((field) => field.name);
  for (const key of (value as Map<string, Value>).keys()) {
    if (names.includes(key)) continue;
    throw new ReckonError(`${name} has no field "${key}".`, { hint: suggestName(key, names) });
  }
  const values = fields.map((field) =>
    value.has(field.name) ? readAs(value.get(field.name), field, runtime) : undefined,
  );
  return new runtime.program.classes[index](...values);
}
