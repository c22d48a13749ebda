// A table as lines of JSON: objects for the table and each column, then a list for each row.
// Unlike CSV, it gives back every type, role and value without guessing.
import { createReadStream } from "node:fs";
import * as z from "zod";
import { placed, ReckonError } from "../../core/base";
import type { Column, TextColumn } from "../../core/data";
import { codeIn, columnInfoSchema, formatDate } from "../../core/data";
import { fileError } from "../files/fileError";
import { checked, parseJson } from "./jsonText";
import { type Rows, tidy } from "./project";

const ROWS_AT_ONCE = 4096;
const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d{3})?)?$/;
const NUMERAL = /^-?(Infinity|\d+(\.\d+)?(e[+-]?\d+)?)$/i;
/** The years that four digits can write. */
const [FIRST_DATE, LAST_DATE] = [-62_167_219_200_000, 253_402_300_799_999];

const aboutSchema = z
  .strictObject({
    relation: z.string(),
    renames: z.array(z.tuple([z.string(), z.string()])),
    ran: z.strictObject({ startedAt: z.int().nonnegative(), isRowByRow: z.boolean() }),
  })
  .partial();

/** Given where they are not just those of the rows, in order of appearance. */
const categoriesSchema = z.object({ categories: z.array(z.string()).optional() });

export function* rowsText({ rowCount, columns, relation, renames, ran }: Rows): Iterable<string> {
  const about = tidy({ relation, renames, ran });
  if (Object.keys(about).length > 0) yield `${JSON.stringify(about)}\n`;
  for (const column of columns) {
    const categories = column.type === "text" && !isInOrder(column) ? column.dictionary : undefined;
    yield `${JSON.stringify({ ...columnInfoSchema.parse(column), categories })}\n`;
  }
  const writers = columns.map(cellWriter);
  for (let first = 0; first < rowCount; first += ROWS_AT_ONCE) {
    let lines = "";
    for (let row = first; row < Math.min(rowCount, first + ROWS_AT_ONCE); row++)
      lines += `[${writers.map((write) => write(row)).join(",")}]\n`;
    yield lines;
  }
}

function isInOrder({ codes, dictionary }: TextColumn): boolean {
  let next = 0;
  for (const code of codes) {
    if (code > next) return false;
    if (code === next) next++;
  }
  return next === dictionary.length;
}

/** A number that JSON would change is written as text. */
function cellWriter(column: Column): (row: number) => string {
  if (column.type === "text") {
    const words = column.dictionary.map((word) => JSON.stringify(word));
    return (row) => words[column.codes[row]] ?? "null";
  }
  const { type, values, digits } = column;
  return (row) => {
    const value = values[row];
    if (Number.isNaN(value)) return "null";
    if (digits?.[row] && Number(digits[row]) === value) return JSON.stringify(digits[row]);
    if (type === "date" && Number.isInteger(value) && value >= FIRST_DATE && value <= LAST_DATE)
      return `"${formatDate(value)}"`;
    if (!Number.isFinite(value)) return `"${value}"`;
    return Object.is(value, -0) ? "-0" : String(value);
  };
}

interface ColumnReader {
  name: string;
  /** False if the cell does not fit. */
  add(cell: unknown): boolean;
  finish(): Column;
}

function columnReader(json: unknown, file: string): ColumnReader {
  const info = checked(columnInfoSchema, json, file);
  const { name, type } = info;
  const cells: number[] = [];
  const take = (value: number): boolean => cells.push(value) > 0;
  if (type === "text") {
    const known = new Map<string, number>();
    for (const word of checked(categoriesSchema, json, file).categories ?? []) codeIn(known, word);
    return {
      name,
      add: (cell) =>
        typeof cell === "string" ? take(codeIn(known, cell)) : cell === null && take(-1),
      finish: () => ({
        ...info,
        type,
        codes: new Int32Array(cells),
        dictionary: [...known.keys()],
      }),
    };
  }
  const digits = new Map<number, string>();
  return {
    name,
    add(cell) {
      if (cell === null) return take(NaN);
      if (typeof cell === "number")
        return (type !== "integer" || Number.isInteger(cell)) && take(cell);
      if (typeof cell !== "string") return false;
      if (type === "date") {
        const time = ISO_DATE.test(cell) ? Date.parse(cell.length > 10 ? `${cell}Z` : cell) : NaN;
        return !Number.isNaN(time) && take(time);
      }
      if (!cell.endsWith("Infinity")) digits.set(cells.length, cell);
      return NUMERAL.test(cell) && take(Number(cell));
    },
    finish: () => ({
      ...info,
      type,
      values: new Float64Array(cells),
      ...(digits.size > 0 && { digits: cells.map((_, row) => digits.get(row) ?? "") }),
    }),
  };
}

export async function readRows(file: string): Promise<Rows> {
  const readers: ColumnReader[] = [];
  let about: z.output<typeof aboutSchema> = {};
  let [rowCount, line] = [0, 0];
  function read(text: string): void {
    if (text.trim() === "") return;
    const json = parseJson(text, file);
    if (Array.isArray(json)) {
      if (json.length !== readers.length)
        throw new ReckonError(`The row has ${json.length} cells in place of ${readers.length}.`);
      const misfit = readers.find((reader, at) => !reader.add(json[at]));
      if (misfit) throw new ReckonError(`The cell does not fit the type of "${misfit.name}".`);
      rowCount++;
    } else if (rowCount > 0) throw new ReckonError("A row is a list of cells.");
    else if (line === 1 && !Object.hasOwn(json ?? {}, "name"))
      about = checked(aboutSchema, json, file);
    else {
      const reader = columnReader(json, file);
      if (readers.some(({ name }) => name === reader.name))
        throw new ReckonError(`There is a column "${reader.name}" already.`);
      readers.push(reader);
    }
  }
  try {
    let rest = "";
    for await (const piece of createReadStream(file, "utf8")) {
      const lines = (piece as string).split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop()!;
      for (const text of lines) read(++line === 1 ? text.replace(/^\uFEFF/, "") : text);
    }
    line++;
    read(rest);
  } catch (error) {
    if (error instanceof ReckonError) error.place.line = undefined;
    throw placed(fileError(error, file), { file, line: line || undefined });
  }
  if (readers.length === 0) throw new ReckonError("The table has no columns.", { file });
  return { rowCount, columns: readers.map((reader) => reader.finish()), ...about };
}
