import { compareDecimals, isDecimal, LongDecimal, suggestName } from "../../../base";
import { parseDate, parseDecimal, Series, SeriesTable } from "../../../data";
import { type Type, typeName } from "../../language/types";
import { fail } from "../errors";
import { describeValue } from "../text";
import { ModelValue, PeriodValue, sameValue, type SlotInfo, Struct, type Value } from "../values";

const MOST_LISTED = 20;

const CLASSES = {
  date: Date,
  series: Series,
  table: SeriesTable,
  model: ModelValue,
  timePeriod: PeriodValue,
};

export function hasType(value: Value, type: Type): boolean {
  if (value === null) return true;
  switch (type.kind) {
    case "object":
      return true;
    case "boolean":
      return typeof value === "boolean";
    case "string":
      return typeof value === "string";
    case "double":
      return typeof value === "number";
    case "decimal":
      return isDecimal(value);
    case "integer":
      return Number.isSafeInteger(value);
    case "class":
      return value instanceof Struct && value.$class === type.index;
    case "list":
      if (!Array.isArray(value)) return false;
      return type.element.kind === "object" || value.every((v: Value) => hasType(v, type.element));
    case "null":
    case "void":
      return false;
    default:
      return value instanceof CLASSES[type.kind];
  }
}

export function cast(value: Value, type: Type, line?: number): Value {
  if (hasType(value, type)) return value;
  // `hasType` refuses 2^53, as from outside it may be a larger number that was rounded.
  if (type.kind === "integer" && (value === 2 ** 53 || value === -(2 ** 53))) return value;
  if (type.kind === "double" && value instanceof LongDecimal) return Number(value);
  // Tables hold as text the numerals that a number would not keep, and so does compiled code.
  const long = type.kind === "decimal" && typeof value === "string" && parseDecimal(value);
  if (long instanceof LongDecimal) return long;
  // Series and tables hold their dates as ISO text.
  const isDateText = type.kind === "date" && typeof value === "string" && /^\d{4}-/.test(value);
  if (isDateText && !Number.isNaN(parseDate(value))) return new Date(parseDate(value));
  return fail(`Expected a value of type ${typeName(type)}, but got ${describeValue(value)}.`, line);
}

const refusal = (name: string, value: Value): string =>
  `"${name}" cannot be ${describeValue(value)}.`;

/** Refuses a value outside the list or range of a Categorical, Discrete or Continuous. */
export function inDomain(value: Value, { name, domain }: SlotInfo, line?: number): Value {
  if (value === null || !domain) return value;
  if (domain.kind === "continuous") {
    if ((value as number) >= domain.low && (value as number) <= domain.high) return value;
    return fail(refusal(name, value), line, `Its range is ${domain.low} to ${domain.high}.`);
  }
  if ((domain.values as Value[]).includes(value)) return value;
  // Any code of a letter or two is near any other, so a suggestion would mislead.
  if (domain.kind === "categorical" && String(value).length > 2)
    fail(refusal(name, value), line, suggestName(String(value), domain.values));
  return fail(
    refusal(name, value),
    line,
    `Its values are ${domain.values.slice(0, MOST_LISTED).map(describeValue).join(", ")}.`,
  );
}

export function unknownObject(field: string, line: number): never {
  return fail(`Cannot assign the field "${field}" of an unknown object.`, line);
}

export function unknownArgument(builtin: string, parameter: string, line: number): never {
  if (parameter !== "self") return fail(`The ${parameter} given to ${builtin} is unknown.`, line);
  const hint = "Give the variable an initial value.";
  return fail(`Cannot call ${builtin} on an unknown value.`, line, hint);
}

/** 0 for equal values of any type, 1 for different ones. */
export function difference(a: Value, b: Value): number | null {
  if (a === null || b === null) return null;
  return sameValue(a, b) ? 0 : 1;
}

/** −1, 0 or 1 for two numbers, texts, dates or Booleans. */
export function order(a: Value, b: Value, line?: number): number | null {
  if (a === null || b === null) return null;
  if (isDecimal(a) && isDecimal(b)) return compareDecimals(a, b);
  const isOrdered =
    typeof a === "object" ? a instanceof Date && b instanceof Date : typeof a === typeof b;
  if (!isOrdered) fail(`Cannot compare ${describeValue(a)} with ${describeValue(b)}.`, line);
  return a < b ? -1 : a > b ? 1 : 0;
}
