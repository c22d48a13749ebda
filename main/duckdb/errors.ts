import * as z from "zod/mini";
import { nearestName, type Place, ReckonError, tryParseJson } from "../../core/base";

const reportSchema = z.object({
  exception_type: z.string(),
  exception_message: z.string(),
  position: z.optional(z.string()),
  type: z.optional(z.string()),
  name: z.optional(z.string()),
  error_subtype: z.optional(z.string()),
  candidates: z.optional(z.string()),
});

/** DuckDB counts bytes. */
export function placeIn(sql: string, byte: number): Place {
  const lines = Buffer.from(sql).toString("utf8", 0, byte).split("\n");
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

export function outOfReach(place: Place = {}): ReckonError {
  return new ReckonError(
    "A query reads only the tables that it is given: no file, extension or network.",
    {
      ...place,
      code: "sql-refused",
      hint: "Bring the file in as a table, and name that.",
    },
  );
}

/** What DuckDB has thrown, for a user. With their `sql`, it has its place. Anything else stays as it is. */
export function queryError(error: unknown, sql?: string): unknown {
  if (error instanceof ReckonError || !(error instanceof Error)) return error;
  const { message } = error;
  const { data } = reportSchema.safeParse(tryParseJson(message.slice(message.indexOf("{"))));
  if (!data) return sql === undefined ? error : new ReckonError(sentence(message), { code: "sql" });
  const { exception_type: kind, exception_message: text, position } = data;
  const place = sql !== undefined && position ? placeIn(sql, Number(position)) : {};
  if (kind === "Permission") return outOfReach(place);
  if (kind === "Catalog" && data.type === "Table")
    return new ReckonError(`There is no table "${data.name}".`, { ...place, code: "no-table" });
  if (data.error_subtype === "COLUMN_NOT_FOUND" && data.name !== undefined) {
    const nearest = nearestName(data.name, data.candidates?.split(",") ?? []);
    const hint = nearest ? `Did you mean "${nearest}"?` : "A text is written in single quotes.";
    return new ReckonError(`There is no column "${data.name}".`, { ...place, code: "sql", hint });
  }
  if (kind === "Out of Memory") {
    return new ReckonError("This needs more memory or temporary disk space than there is.", {
      code: "sql-memory",
      hint: "Filter the rows first, or free some space.",
    });
  }
  // Its advice to install an extension cannot be followed here.
  const [reason] = text.split(
    /\n+(?:Please try installing|Install it first|To install|Candidate functions)/,
  );
  return new ReckonError(sentence(reason), { ...place, code: "sql" });
}

function sentence(text: string): string {
  const line = text
    .trim()
    .replace(/!?\s*\n\s*/g, ". ")
    .replace(/([.:?])\. /g, "$1 ")
    .replace(/!$/, "");
  return line.charAt(0).toUpperCase() + line.slice(1) + (/[.?]$/.test(line) ? "" : ".");
}
