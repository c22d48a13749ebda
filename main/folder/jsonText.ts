// JSON as a person would lay it out, and read with the place of each fault.
import * as z from "zod";
import { exactJson, jsonFault, longDigits, ReckonError, suggestName } from "../../core/base";

const WIDTH = 100;

/** What fits on a line stays on it, so a change to one case, step or node is a change to few lines. */
export const jsonText = (value: unknown): string => `${layOut(value, "", Infinity)}\n`;

function layOut(value: unknown, indent: string, used: number): string {
  if (typeof value !== "object" || value === null || longDigits(value)) return exactJson(value);
  const isList = Array.isArray(value);
  if (isList && value.every((part) => typeof part === "number" || part === null))
    return `[${value.map((part) => JSON.stringify(part)).join(", ")}]`;
  const inner = `${indent}  `;
  const parts = isList
    ? value.map((part) => layOut(part ?? null, inner, inner.length))
    : Object.entries(value).flatMap(([key, part]) => {
        const start = `${JSON.stringify(key)}: `;
        return part === undefined ? [] : start + layOut(part, inner, inner.length + start.length);
      });
  const [open, close] = isList ? "[]" : "{}";
  if (parts.length === 0) return open + close;
  const length = parts.reduce((sum, part) => sum + part.length + 2, used + 3);
  if (length <= WIDTH && !parts.some((part) => part.includes("\n")))
    return isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function parseJson(
  text: string,
  file: string,
  parse: (text: string) => unknown = JSON.parse,
): unknown {
  try {
    return parse(text);
  } catch (error) {
    const conflict = text.split("\n").findIndex((line) => line.startsWith("<<<<<<< "));
    if (conflict >= 0) {
      throw new ReckonError("A merge has left a conflict here.", {
        file,
        line: conflict + 1,
        hint: "Keep one of the two sides.",
      });
    }
    const { cause, line } = jsonFault(error, text);
    throw new ReckonError(`This is not valid JSON: ${cause}.`, { file, line });
  }
}

export function checked<Value>(schema: z.ZodType<Value>, json: unknown, file: string): Value {
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  const [issue] = error.issues;
  const path = issue.path.join(".");
  if (issue.code !== "unrecognized_keys")
    throw new ReckonError(`${path ? `"${path}"` : "This"} is wrong (${issue.message}).`, { file });
  const holder = issue.path.reduce<unknown>((outer, key) => partOf(outer, key), schema);
  const known = Object.keys(shapeOf(holder));
  throw new ReckonError(`There is no field "${issue.keys[0]}"${path && ` in "${path}"`}.`, {
    file,
    hint: known.length > 0 ? suggestName(issue.keys[0], known) : undefined,
  });
}

const bare = (schema: unknown): unknown =>
  schema instanceof z.ZodOptional ? bare(schema.unwrap()) : schema;

function shapeOf(schema: unknown): Record<PropertyKey, unknown> {
  const inner = bare(schema);
  return inner instanceof z.ZodObject ? inner.shape : {};
}

function partOf(schema: unknown, key: PropertyKey): unknown {
  const inner = bare(schema);
  return inner instanceof z.ZodArray ? inner.element : shapeOf(inner)[key];
}
