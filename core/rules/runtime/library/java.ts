import type { SimpleKind } from "../../language/types";
import { fail } from "../errors";
import { checkIndex, checkLength } from "../operations/access";
import { hasType } from "../operations/checks";
import type { Runtime } from "../runtime";
import { describeValue, toText } from "../text";
import { sameValue, Struct, type Value } from "../values";
import type { Library } from "./library";
import { listFunctions } from "./lists";

type List = Value[];
type Entries = Map<Value, Value>;

// prettier-ignore
const KINDS: readonly SimpleKind[] = [
  "boolean", "integer", "double", "decimal", "string", "date", "object", "series", "table", "model",
  "timePeriod",
];

function isInstance(value: Value, type: string): boolean {
  if (value === null) return false;
  if (value instanceof Struct) return type === value.type.name || type === "Object";
  if (type.endsWith("[]")) {
    const fits = (item: Value): boolean => item === null || isInstance(item, type.slice(0, -2));
    return Array.isArray(value) && value.every(fits);
  }
  if (["List", "Set", "Stack"].includes(type)) return Array.isArray(value);
  if (type === "Map" || type === "Iterator") return value instanceof Map;
  const kind = KINDS.find((each) => each[0].toUpperCase() + each.slice(1) === type);
  return kind !== undefined && hasType(value, { kind });
}

function asMap(value: Value, what: string): Entries {
  if (value instanceof Map) return value as Entries;
  return fail(`Expected ${what}, but got ${describeValue(value)}.`);
}

/** A method that reads a Map, and is unknown for an unknown one. */
const reading =
  (read: (map: Entries, value: Value) => Value) =>
  (map: Value, value: Value): Value =>
    map === null ? null : read(asMap(map, "a Map"), value);

/** An iterator is a plain object, so that it is saved, shown and stepped back as any other is. */
const iteratorOf = (items: List): Entries =>
  new Map<Value, Value>([
    ["items", items],
    ["next", 0],
  ]);

function placeOf(iterator: Value): [state: Entries, items: List, next: number] {
  const state = asMap(iterator, "an Iterator");
  const [items, next] = [state.get("items"), state.get("next")];
  if (Array.isArray(items) && typeof next === "number") return [state, items as List, next];
  return fail(`Expected an Iterator, but got ${describeValue(iterator)}.`);
}

/** Tells quickly whether a list holds an item. */
function holder(list: List): (item: Value) => boolean {
  const items = new Set(list);
  return (item) =>
    items.has(item) ||
    (typeof item === "object" &&
      !(item instanceof Struct) &&
      list.some((other) => sameValue(other, item)));
}

export function javaFunctions(runtime: Runtime): Library<"java"> {
  type Body = (list: List, ...rest: List) => Value;
  const lists = listFunctions(runtime) as Record<string, unknown>;
  const listBody = (name: string): Body => lists[`List.${name}`] as Body;
  const [add, insert, removeAt, contains] = ["add", "insert", "removeAt", "contains"].map(listBody);

  function addNew(set: List, item: Value): boolean {
    if (contains(set, item)) return false;
    add(set, item);
    return true;
  }

  function keep(list: List, isKept: (item: Value) => boolean): void {
    const kept = list.filter(isKept);
    runtime.change(list, () => {
      kept.forEach((item, at) => (list[at] = item));
      list.length = kept.length;
    });
  }

  function put(target: Value, key: Value, value: Value): Value {
    const map = asMap(target, "a Map");
    if (typeof key === "object")
      fail(`A key is a text, a number or a Boolean, not ${describeValue(key)}.`);
    checkLength(map.size + 1);
    const before = map.get(key) ?? null;
    runtime.change(map, () => map.set(key, value));
    return before;
  }

  return {
    print: (value: Value) => runtime.printPart(toText(value)),
    event: () => runtime.event,
    isInstance,
    toByte: (x: number) => (x << 24) >> 24,
    toShort: (x: number) => (x << 16) >> 16,
    toCharacter: (code: number) => String.fromCharCode(code),
    characterCode: (text: string) =>
      text.length === 1
        ? text.charCodeAt(0)
        : fail(`${describeValue(text)} is not one character.`, undefined, "Use toInteger."),
    parseBoolean: (text: string) => text.toLowerCase() === "true",

    "List.lastIndexOf": (list: List, item: Value) => list.findLastIndex((v) => sameValue(v, item)),
    "List.containsAll": (list: List, items: List) => items.every(holder(list)),
    "List.clone": (list: List) => list.slice(),
    "List.iterator": iteratorOf,
    "List.addFirst": (list: List, item: Value) => insert(list, 0, item),
    "List.removeFirst": (list: List) => removeAt(list, 0),
    "List.removeLast": (list: List) => removeAt(list, Math.max(0, list.length - 1)),
    "List.removeElement": listBody("remove"),
    "List.removeAll"(list: List, items: List) {
      const holds = holder(items);
      keep(list, (item) => !holds(item));
    },
    "List.retainAll": (list: List, items: List) => keep(list, holder(items)),

    "Iterator.hasNext"(iterator: Value) {
      if (iterator === null) return null;
      const [, items, next] = placeOf(iterator);
      return next < items.length;
    },
    "Iterator.next"(iterator: Value) {
      const [state, items, next] = placeOf(iterator);
      if (next >= items.length) fail("There is no next item.", undefined, "Ask hasNext() first.");
      runtime.change(state, () => state.set("next", next + 1));
      return items[next];
    },
    "Iterator.remove"(iterator: Value) {
      const [state, items, next] = placeOf(iterator);
      removeAt(items, checkIndex(next - 1, items.length));
      runtime.change(state, () => state.set("next", next - 1));
    },

    "new Set": (items: List = []) => listBody("distinct")(items),
    "Set.add": addNew,
    "Set.addAll": (set: List, items: List) => items.slice().forEach((item) => addNew(set, item)),

    "new Map": () => new Map(),
    "Map.get": reading((map, key) => map.get(key) ?? null),
    "Map.containsKey": reading((map, key) => map.has(key)),
    "Map.containsValue": reading((map, value) => contains([...map.values()], value)),
    "Map.size": reading((map) => map.size),
    "Map.isEmpty": reading((map) => map.size === 0),
    "Map.keySet": reading((map) => [...map.keys()]),
    "Map.keys": reading((map) => iteratorOf([...map.keys()])),
    "Map.values": reading((map) => [...map.values()]),
    "Map.elements": reading((map) => iteratorOf([...map.values()])),
    "Map.entrySet": reading((map) =>
      [...map].map(([key, value]) => new Map(Object.entries({ key, value }))),
    ),
    "Map.put": put,
    "Map.putAll"(map: Value, other: Value) {
      for (const [key, value] of [...asMap(other, "a Map")]) put(map, key, value);
    },
    "Map.remove"(target: Value, key: Value) {
      const map = asMap(target, "a Map");
      const before = map.get(key) ?? null;
      runtime.change(map, () => map.delete(key));
      return before;
    },
    "Map.clear"(target: Value) {
      const map = asMap(target, "a Map");
      runtime.change(map, () => map.clear());
    },
  };
}
