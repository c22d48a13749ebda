/** Finds the decision table on a sheet. */
import { type HitPolicy, isHitPolicy } from "../../language/tables/policies";
import type { TableRow } from "../../language/tables/table";
import { oneLine, type Origin, Untranslatable } from "../translation";
import { originOf, type Sheet, type SheetCell } from "./sheet";

/** A table as it was typed. */
export interface SheetTable {
  sheet: Sheet;
  policy: HitPolicy;
  /** Those of outputs start with `->`. */
  headings: string[];
  inputCount: number;
  rows: (Omit<TableRow, "cells"> & { cells: SheetCell[] })[];
  closing?: string[];
  /** Of a cell. Row −1 is the header, and column −1 the labels. */
  originAt(row: number, column: number): Origin;
}

export const NOTES = "Notes";
export const DISABLED = "Disabled";

const MOST_TITLE_ROWS = 20;
const OUTPUT = /^\s*'?(?:->|→|[–—]>)\s*(?=\S)/;
const NOTE_HEADING = /^(?:(?:note|comment|description|annotation|remark)s?$|\/\/|#)/i;
const LETTERS = new Map<string, HitPolicy>([
  ["U", "unique"],
  ["F", "first"],
  ["A", "any"],
  ["P", "priority"],
  ["R", "rule order"],
  ["O", "output order"],
  ["C", "collect"],
  ["C+", "collect sum"],
  ["C<", "collect min"],
  ["C>", "collect max"],
  ["C#", "collect count"],
]);

/** Without the noise of a spreadsheet's arithmetic, which keeps 15 digits. */
export function textOf(cell: SheetCell | undefined): string {
  return typeof cell === "number"
    ? String(Number(cell.toPrecision(15)))
    : String(cell ?? "").trim();
}

const isFilled = (cell: SheetCell | undefined): boolean => textOf(cell) !== "";

/** The position of the header among the rows, or −1. Only titles, with fewer cells, stand above it. */
export function headerOf({ rows }: Pick<Sheet, "rows">): number {
  let widest = 0;
  for (const [at, { cells }] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const width = new Set(cells.filter(isFilled)).size;
    if (width > widest && cells.some((cell) => OUTPUT.test(textOf(cell)))) return at;
    widest = Math.max(widest, width);
  }
  return -1;
}

/** A letter could as well name an input, so it counts only above what looks like labels. */
function policyOf(heading: string, below: string[]): HitPolicy | undefined {
  const words = oneLine(heading.replace(/^hit policy\b/i, "").replace(/[:()_-]/g, " "));
  const name = words.toLowerCase();
  if (isHitPolicy(name)) return name;
  const isNumbered = below.every((text, at) => text === "" || text === String(at + 1));
  const isNamed =
    new Set(below).size === below.length && below.every((text) => /^\p{L}/u.test(text));
  const isSure = words.length > 1 || isNumbered || (isNamed && /[UF]/.test(words));
  return isSure ? LETTERS.get(words) : undefined;
}

export function tableOn(sheet: Sheet): SheetTable | undefined {
  const top = headerOf(sheet);
  if (top < 0) return undefined;
  const header = sheet.rows[top];
  const body = sheet.rows.slice(top + 1).filter(({ cells }) => cells.some(isFilled));
  const isRemark = ({ cells }: { cells: SheetCell[] }): boolean =>
    cells.filter(isFilled).length === 1 && /^\/[/*]/.test(textOf(cells.find(isFilled)));
  const data = body.filter((row) => !isRemark(row));
  const below = (column: number): string[] => data.map(({ cells }) => textOf(cells[column]));
  const refuse = (line: number, column: number, message: string, hint?: string): never => {
    throw new Untranslatable(originOf(sheet, line, column), "bad-table", message, hint);
  };

  const texts = header.cells.map((cell) => oneLine(textOf(cell)));
  const left = texts.findIndex(Boolean);
  const policy = policyOf(texts[left], below(left));
  const labels = policy ? left : left > 0 && below(left - 1).some(Boolean) ? left - 1 : -1;
  const columns: number[] = [];
  let [inputCount, off] = [0, -1];
  for (let column = policy ? left + 1 : left; column < texts.length; column++) {
    const text = texts[column];
    const isPast = columns.length > inputCount;
    if (OUTPUT.test(text)) columns.push(column);
    else if (isPast && text.toLowerCase() === DISABLED.toLowerCase()) off = column;
    else if (isPast && text && !NOTE_HEADING.test(text)) {
      const hint = `Move an input to the left, start an output with ->, or head the column ${NOTES}.`;
      refuse(header.line, column, `"${text}" follows an output, but is none.`, hint);
    } else if (!isPast && text) inputCount = columns.push(column);
    else if (
      !text &&
      below(column).some(Boolean) &&
      texts.slice(column).some((each) => OUTPUT.test(each))
    )
      refuse(header.line, column, "This column has no heading.");
  }

  const table: SheetTable = {
    sheet,
    policy: policy ?? "first",
    headings: columns.map((column) =>
      textOf(header.cells[column])
        .replace(/\s*\n\s*/g, " ")
        .replace(OUTPUT, "-> "),
    ),
    inputCount,
    rows: [],
    originAt: (row, column) =>
      originOf(sheet, lines[row] ?? header.line, columns[column] ?? (labels < 0 ? left : labels)),
  };
  const lines: number[] = [];
  let remarks: string[] = [];
  let [last, spaced] = [header.line, false];
  for (const { line, cells } of body) {
    spaced ||= line > last + 1;
    last = line;
    if (isRemark({ cells }) || !columns.some((column) => isFilled(cells[column]))) {
      const text = cells.map(textOf).filter(Boolean).join(" ");
      const isComment = /^(?:\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)$/.test(text);
      remarks.push(isComment ? text : `// ${oneLine(text)}`);
      continue;
    }
    const failed = columns.find((column) => /^#(?:N\/A|[A-Z/0]+[!?])$/.test(textOf(cells[column])));
    if (failed !== undefined) {
      const hint = "To type a cell that starts with = or -, put an apostrophe first.";
      refuse(line, failed, `This cell holds the error ${textOf(cells[failed])}.`, hint);
    }
    const notes = cells.filter((_, column) => column > columns.at(-1)! && column !== off);
    lines.push(line);
    table.rows.push({
      label: oneLine(textOf(cells[labels])) || undefined,
      cells: columns.map((column) => cells[column] ?? null),
      note: notes.map(textOf).filter(Boolean).join("\n"),
      disabled: !/^(?:no|false|0|-|)$/i.test(textOf(cells[off])),
      before: remarks.length > 0 ? remarks : undefined,
      spaced,
    });
    [remarks, spaced] = [[], false];
  }
  return { ...table, closing: remarks.length > 0 ? remarks : undefined };
}
