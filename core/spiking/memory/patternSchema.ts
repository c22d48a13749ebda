import * as z from "zod";
import { ReckonError } from "../../base";

const LONGEST_SIDE = 24;
export const MOST_PATTERNS = 100;

const side = z.int().min(1).max(LONGEST_SIDE);

/** A pattern has a character for each cell, row after row: `#` for on and `.` for off. */
export const patternSchema = z.string().regex(/^[#.]+$/);

export const patternSetSchema = z
  .object({ width: side, height: side, patterns: z.array(patternSchema).max(MOST_PATTERNS) })
  .refine(({ width, height, patterns }) =>
    patterns.every(({ length }) => length === width * height),
  );

export type PatternSet = z.output<typeof patternSetSchema>;

const ON = new Set(["#", "X", "x", "*", "1"]);
const OFF = new Set([".", "_", "-", "0", "-1"]);

interface Row {
  line: number;
  cells: string;
}

/** Reads grids with blank lines between them, or a square pattern on each line. */
export function parsePatterns(text: string, file?: string): PatternSet {
  let grids: Row[][] = [[]];
  for (const [index, content] of text.split(/\r\n?|\n/).entries()) {
    if (content.trim() === "") grids.push([]);
    else grids[grids.length - 1].push(readRow(content.trim(), index + 1, file));
  }
  grids = grids.filter((rows) => rows.length > 0);
  if (grids.length === 0) throw new ReckonError("The file has no patterns.", { file });
  const root = Math.sqrt(grids[0][0].cells.length);
  const isFlat = grids.length === 1 && Number.isInteger(root) && root ** 2 > LONGEST_SIDE;
  if (isFlat) grids = grids[0].map((row) => [row]);
  const columns = grids[0][0].cells.length;
  const rowCount = grids[0].length;
  for (const rows of grids) {
    const odd =
      rows.length === rowCount ? rows.find(({ cells }) => cells.length !== columns) : rows[0];
    if (!odd) continue;
    throw new ReckonError(`This pattern is not ${columns} by ${rowCount} cells, as the first is.`, {
      file,
      line: odd.line,
    });
  }
  const { data } = patternSetSchema.safeParse({
    width: isFlat ? root : columns,
    height: isFlat ? root : rowCount,
    patterns: grids.map((rows) => rows.map(({ cells }) => cells).join("")),
  });
  if (data) return data;
  throw new ReckonError(
    `A memory holds at most ${MOST_PATTERNS} patterns of ${LONGEST_SIDE} by ${LONGEST_SIDE} cells.`,
    { file, hint: "Put a blank line between patterns." },
  );
}

function readRow(content: string, line: number, file?: string): Row {
  const marks = /[\s,;]/.test(content) ? content.split(/[\s,;]+/).filter(Boolean) : [...content];
  const stray = marks.find((mark) => !ON.has(mark) && !OFF.has(mark));
  if (stray === undefined)
    return { line, cells: marks.map((mark) => (ON.has(mark) ? "#" : ".")).join("") };
  throw new ReckonError(`"${stray.slice(0, 40)}" is not a cell of a pattern.`, {
    file,
    line,
    hint: "Write # or 1 for a cell that is on, and . or 0 for one that is off.",
  });
}
