import type { Value } from "../../read/valueBlock";
import type { Json } from "./parser";

type JsonObject = Map<string, Json>;

/** Some are made only when asked for, as a Map for each would not fit in memory. */
export type Rows = Pick<Json[], "length" | "at">;

const isObject = (value: Json | undefined): value is JsonObject => value instanceof Map;
const isNested = (value: Json): boolean => isObject(value) || Array.isArray(value);

/** Visits each value of a row. Those of a nested object get names such as `address.city`. */
export function flatten(
  row: JsonObject,
  visit: (name: string, cell: Value) => void,
  prefix = "",
): void {
  for (const [key, value] of row) {
    const clashes =
      isObject(value) && [...value.keys()].some((inner) => row.has(`${key}.${inner}`));
    if (isObject(value) && value.size > 0 && !clashes) flatten(value, visit, `${prefix}${key}.`);
    else visit(prefix + key, toValue(value));
  }
}

/** A list becomes its JSON text. */
export function toValue(value: Json): Value {
  if (value === null || typeof value === "number" || typeof value === "string") return value;
  return JSON.stringify(value, (_, inner: Json) =>
    isObject(inner) ? Object.fromEntries(inner) : inner,
  );
}

/** The rows in a file that is one value, and the names of whatever else is in it. */
export function unwrap(whole: Json): { rows: Rows; left?: string[] } {
  if (Array.isArray(whole)) return { rows: rowsOfColumns([["value", whole]]) };
  if (!isObject(whole)) return { rows: [whole] };
  const [columns, data] = [whole.get("columns"), whole.get("data")];
  const others = (...used: string[]): string[] =>
    [...whole.keys()].filter((key) => !used.includes(key));
  if (
    Array.isArray(columns) &&
    Array.isArray(data) &&
    !columns.some(isNested) &&
    data.every(Array.isArray)
  ) {
    return { rows: [columns, ...data], left: others("columns", "data", "index") };
  }
  const lists = [...whole].filter((entry): entry is [string, Json[]] => Array.isArray(entry[1]));
  const [longest] = lists
    .filter(([, list]) => list.length > 0 && list.every(isNested))
    .sort((a, b) => b[1].length - a[1].length);
  if (longest) return { rows: longest[1], left: others(longest[0]) };
  const isByColumn =
    lists.length === whole.size && lists.every(([, list]) => list.length === lists[0][1].length);
  if (isByColumn && lists.length > 0) return { rows: rowsOfColumns(lists) };
  return { rows: rowsOfNested(whole) ?? [whole] };
}

const rowsOfColumns = (lists: [name: string, cells: Json[]][]): Rows => ({
  length: lists[0][1].length,
  at: (row) => new Map(lists.map(([name, list]) => [name, list[row]])),
});

/** An object of objects: columns by row number, as pandas writes them, or rows by key. */
function rowsOfNested(whole: JsonObject): Rows | undefined {
  const members = [...whole].filter((entry): entry is [string, JsonObject] => isObject(entry[1]));
  if (members.length === 0 || members.length < whole.size) return undefined;
  const keys = [...members[0][1].keys()];
  if (
    !members.every(([, inner]) => inner.size === keys.length && keys.every((key) => inner.has(key)))
  )
    return undefined;
  if (keys.every((key) => /^\d+$/.test(key))) {
    return rowsOfColumns(
      members.map(([name, column]) => [name, keys.map((key) => column.get(key) ?? null)]),
    );
  }
  if (members.length === 1) return unwrap(members[0][1]).rows;
  return keys.includes("key")
    ? undefined
    : {
        length: members.length,
        at: (row) => new Map([["key", members[row][0]], ...members[row][1]]),
      };
}
