import { ReckonError } from "../../base";
import { flatten, joinAccents, JsonParser, type Value } from "../../data";
import type { LineFormat } from "./lineReader";

export const isJsonLine = (line: string): boolean => /^\s*\{\s*".*\}\s*$/s.test(line);

/** JSON Lines: an object on each line. Nested values get names such as `request.path`. */
export const jsonFormat: LineFormat = {
  fields: [],
  needsEveryField: true,
  parse(line) {
    const items = /^\s*\{/.test(line) ? new JsonParser().push(line, true) : [];
    const row = items[0]?.value;
    if (items.length !== 1 || !(row instanceof Map))
      throw new ReckonError("This line is not one JSON object.");
    const values = new Map<string, Value>();
    flatten(row, (name, cell) => values.set(joinAccents(name.trim()), cell));
    return values;
  },
};
