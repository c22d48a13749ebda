import { countOf } from "../../../base/words";
import { Series } from "../../../data/series/series";
import { SeriesTable } from "../../../data/series/seriesTable";
import { formatDate } from "../../../data/values/dates";
import { entriesOf } from "../../runtime/text";
import { ModelValue, PeriodValue, Struct, type Value } from "../../runtime/values";
import type { RecordedRun } from "../recording/recordedRun";
import type { FactRef, Json, NamedValue } from "../views/state";

const MOST_ITEMS = 100;
const MOST_PARTS = 500;
const DEEPEST = 6;
const LONGEST_TEXT = 200;
const LONGEST_STRING = 10_000;

/** A value as it is now, as JSON of bounded size. "…" stands for what is left out. */
export function jsonOf(value: Value, room = { left: MOST_PARTS }, depth = 0): Json {
  room.left--;
  if (typeof value === "string") return shorten(value, LONGEST_STRING);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Date) return formatDate(value.getTime());
  if (value instanceof ModelValue) return value.name;
  if (value instanceof PeriodValue) return value.text;
  if (value instanceof SeriesTable) return `a table of ${countOf(value.rowCount, "row")}`;
  if (depth >= DEEPEST || room.left < 0) return "…";
  const inner = (part: Value): Json => jsonOf(part, room, depth + 1);
  if (value instanceof Struct || value instanceof Map) {
    return Object.fromEntries(entriesOf(value)!.map(([name, part]) => [name, inner(part)]));
  }
  if (!Array.isArray(value) && !(value instanceof Series)) return "this";
  const items = value instanceof Series ? value.values() : (value as Value[]);
  return [...items.slice(0, MOST_ITEMS).map(inner), ...(items.length > MOST_ITEMS ? ["…"] : [])];
}

/** A value as it is now, much as a ruleset would write it. */
export function textOfValue(value: Value, depth = 0): string {
  if (value === null) return "unknown";
  if (typeof value === "string") return JSON.stringify(shorten(value, LONGEST_TEXT));
  const isList = Array.isArray(value) || value instanceof Series;
  if (!isList && !(value instanceof Struct || value instanceof Map)) return String(jsonOf(value));
  const name = value instanceof Struct ? value.type.name : "";
  const [open, close] = isList ? "[]" : name ? "()" : "{}";
  if (depth >= 2) return `${name}${open}…${close}`;
  const inner = (part: Value): string => textOfValue(part, depth + 1);
  const parts = isList
    ? (value instanceof Series ? value.values() : (value as Value[])).slice(0, 70).map(inner)
    : entriesOf(value)!.map(([field, part]) => `${field}: ${inner(part)}`);
  return `${name}${open}${shorten(parts.join(", "), LONGEST_TEXT)}${close}`;
}

export function shorten(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

/** "Order 7", by a field that looks like a name; otherwise "Ban #4", by the fact's id. */
export function factRef({ ledger }: RecordedRun, fact: Struct): FactRef {
  const id = ledger.idOf(fact);
  const { name, fields } = fact.type;
  const label = [/^(name|title|label)$/i, /^(id|key|code|number)$/i]
    .map((pattern) => fact[`f${fields.findIndex((field) => pattern.test(field.name))}`])
    .find((value) => typeof value === "string" || typeof value === "number");
  const own = label === undefined ? id > 0 && `#${id}` : shorten(String(label), 40);
  return { id, class: name, title: own ? `${name} ${own}` : name };
}

/** `step` is the step that set the value, or −1. */
export function namedValue(run: RecordedRun, name: string, value: Value, step: number): NamedValue {
  const isFact = value instanceof Struct && run.ledger.idOf(value) > 0;
  return {
    name,
    value: jsonOf(value),
    text: textOfValue(value),
    step: step < 0 ? null : step,
    ...(isFact && { fact: factRef(run, value) }),
  };
}
