import { countOf, suggestName } from "../../../base";
import { Series } from "../../../data";
import { fail } from "../errors";
import type { Runtime } from "../runtime";
import { describeValue, toCell } from "../text";
import { Self, Struct, type Value } from "../values";
import { cast } from "./checks";

/** Lists stop growing here, well before memory runs out. */
export const LONGEST_LIST = 20_000_000;

export function checkLength(length: number, line?: number): void {
  if (length > LONGEST_LIST) fail(`A list cannot hold more than 20 million items.`, line);
}

export function newList(length: number | null, fill: Value, line: number): Value[] | null {
  if (length === null) return null;
  if (length < 0) fail(`A list cannot have ${length} items.`, line);
  checkLength(length, line);
  return new Array<Value>(length).fill(fill);
}

/** The names of an object's fields, if it has fields. */
export function namesOf(object: Value): string[] | undefined {
  if (object instanceof Struct) return object.type.fields.map(({ name }) => name);
  if (object instanceof Self) return [...object.indices.keys()];
  return object instanceof Map ? [...(object as Map<string, Value>).keys()] : undefined;
}

/** A field by its name; undefined if there is none. */
export function fieldOf(object: Value, name: string): Value | undefined {
  if (object instanceof Struct) return object[`f${fieldIndex(object, name)}`];
  if (object instanceof Self) return object.get(name);
  return object instanceof Map ? (object as Map<string, Value>).get(name) : undefined;
}

function fieldIndex(object: Struct, name: string): number {
  return object.type.fields.findIndex((field) => field.name === name);
}

function noSuchField(object: Value, name: string, line: number): never {
  const hint = suggestName(name, namesOf(object) ?? []);
  return fail(`There is no field "${name}" in ${describeValue(object)}.`, line, hint);
}

export function member(object: Value, name: string, line: number): Value {
  if (object === null) return null;
  const value = fieldOf(object, name);
  return value === undefined ? noSuchField(object, name, line) : value;
}

export function checkIndex(index: Value, length: number, line?: number): number {
  if (typeof index !== "number" || !Number.isInteger(index)) {
    return fail(`An index must be an Integer, not ${describeValue(index)}.`, line);
  }
  if (index >= 0 && index < length) return index;
  const reason = `There is no index ${index} among ${countOf(length, "item")}.`;
  return fail(reason, line, "Indices count from 0.");
}

/** `object[key]`. Unlike `object.name`, it takes a field that outside data lacks for unknown. */
export function item(object: Value, key: Value, line?: number): Value {
  if (object === null || key === null) return null;
  if (Array.isArray(object)) return object[checkIndex(key, object.length, line)] as Value;
  if (object instanceof Series) return object.get(checkIndex(key, object.size(), line));
  if (object instanceof Map) return (object as Map<Value, Value>).get(key) ?? null;
  if (typeof key !== "string") return fail(`Cannot index ${describeValue(object)}.`, line);
  return member(object, key, line ?? 0);
}

/** What a loop goes through: a copy, so that its body may change the list. */
export function itemsOf(list: Value, line?: number): Value[] {
  if (list === null) return [];
  if (list instanceof Series) return list.values();
  if (Array.isArray(list)) return list.slice() as Value[];
  return fail(`Expected a list, but got ${describeValue(list)}.`, line);
}

/** `object[key] = value` or `object.key = value`, where the checker could not resolve a field. */
export function store(runtime: Runtime, object: Value, key: Value, value: Value, line = 0): void {
  runtime.line = line || runtime.line;
  if (Array.isArray(object)) {
    const index = checkIndex(key, object.length);
    const before = object[index] as Value;
    object[index] = value;
    runtime.probe?.item(object, index, before, value);
    runtime.changed(object);
  } else if (object instanceof Series) {
    const index = checkIndex(key, object.size());
    runtime.change(object, () => object.set(index, toCell(value)));
  } else if (object === null || typeof key !== "string") {
    fail(`Cannot assign to a part of ${describeValue(object)}.`);
  } else if (object instanceof Map) {
    runtime.change(object, () => object.set(key, value));
  } else if (object instanceof Struct && fieldIndex(object, key) >= 0) {
    const field = fieldIndex(object, key);
    runtime.setField(object, field, cast(value, object.type.fields[field].type));
  } else if (object instanceof Self && object.indices.has(key)) {
    const variable = object.indices.get(key)!;
    runtime.assign(variable, cast(value, runtime.outline.variables[variable].type));
    runtime.surprises++;
  } else {
    noSuchField(object, key, line);
  }
}
