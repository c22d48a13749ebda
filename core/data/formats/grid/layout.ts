import { ReckonError } from "../../../base/errors";
import { notice } from "../../../base/notices";
import { isQuantity } from "../../read/evidence";
import { checkColumnCount } from "../../read/limits";
import type { Notices } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { ReadNotice } from "../../read/result";
import { distinctNames, type Field } from "../../read/sheet";
import { isMissingWord } from "../../values/words";
import {
  commonest,
  findHeader,
  isHeader,
  quantityColumns,
  reachOf,
  type SampleRow,
} from "./header";

/** Where the table is among the rows of a file, and what its columns are called. */
export interface Layout {
  fields: Field[];
  /** Rows with fewer values than this are short. */
  width: number;
  /** The header's cells as the file has them. */
  header?: string[];
  firstLine: number;
  /** Rows on earlier lines are not data. */
  dataLine: number;
  /** The first column holds numbers or dates, so a word there stands out. */
  startsWithQuantity: boolean;
  report(notices: Notices): void;
}

/**
 * `sample` is the first rows that are not empty. `fixedWidth` is given for a spreadsheet, whose
 * cells have places: there a value outside the header is a column, not a fault.
 */
export function findLayout(sample: SampleRow[], options: ReadOptions, fixedWidth?: number): Layout {
  const { firstLine, lastLine = Infinity } = options;
  const rows = sample.filter(({ line }) => line >= (firstLine ?? 0) && line <= lastLine);
  if (rows.length === 0) {
    const reason = firstLine
      ? `There is no data from line ${firstLine} on.`
      : "There is no data in it.";
    throw new ReckonError(reason, { hint: "Check that you chose the right file." });
  }
  const quantities = quantityColumns(rows);
  const start = firstLine ? 0 : findHeader(rows, quantities);
  const [first, ...rest] = rows.slice(start);
  const hasHeader = options.header ?? isHeader(first, rest, quantities);
  const units = hasHeader && !firstLine && isUnitsRow(rest, quantities) ? rest.shift() : undefined;
  const hasRowNames = hasHeader && fixedWidth === undefined && lacksFirstName(first, rest);
  const names = hasHeader
    ? [...(hasRowNames ? [""] : []), ...first.cells.map((cell) => cell.trim())]
    : [];
  const usual = commonest([first, ...rest].map(({ cells }) => cells.length));
  const count = fixedWidth ?? (hasHeader ? names.length : Math.max(usual, first.cells.length));
  checkColumnCount(count, first.line);
  const firstNamed = names.findIndex((name) => name !== "");
  const named = reachOf(names);
  const fields = distinctNames(Array.from({ length: count }, (_, at) => names[at] ?? "")).map(
    (name, at): Field => ({ name, isMargin: at < firstNamed || at >= named }),
  );
  if (hasRowNames) fields[0].role = "ignore";
  return {
    fields,
    width: hasHeader ? named : commonest([first, ...rest].map(({ cells }) => reachOf(cells))),
    header: hasHeader ? first.cells : undefined,
    firstLine: first.line,
    dataLine: hasHeader ? (units ?? first).line + 1 : first.line,
    startsWithQuantity: quantities.includes(0),
    report(notices) {
      for (const { line } of rows.slice(0, start)) notices.line("title", line);
      if (units) notices.line("units", units.line);
      if (hasRowNames) notices.add(rowNamesNotice(first.line, fields[0].name));
      if (!hasHeader && options.header === undefined) notices.add(noHeaderNotice(first.line));
    },
  };
}

/** R writes each row's name before it, and no name above them. */
function lacksFirstName({ cells: names }: SampleRow, rows: SampleRow[]): boolean {
  const longer = rows.filter(({ cells }) => cells.length === names.length + 1);
  const labels = new Set(longer.map(({ cells }) => cells[0]));
  return (
    longer.length >= Math.max(2, rows.length * 0.9) &&
    labels.size === longer.length &&
    longer.some(({ cells }) => cells[names.length] !== "")
  );
}

/** Words over every column of numbers, and over the others nothing or something in brackets. */
function isUnitsRow([row, ...below]: SampleRow[], quantities: number[]): boolean {
  if (below.length === 0 || quantities.length === 0) return false;
  const isBracketed = (cell: string): boolean => /^[([].*[)\]]$/.test(cell);
  const ruling = row.cells.length > 1 ? /^(:?-+:?)?$/ : /^:?-{3,}:?$/;
  if (row.cells.every((cell) => ruling.test(cell))) return true;
  const over = new Set(quantities);
  const hasBlank = row.cells.some((cell, at) => !over.has(at) && cell === "");
  const units = row.cells.filter(
    (cell, at) => over.has(at) && !isMissingWord(cell) && cell !== "-",
  );
  return (
    (new Set(units).size >= 2 || units.some(isBracketed) || (units.length > 0 && hasBlank)) &&
    !units.some((cell) => isQuantity(cell) || /^[<>#]|^[\d.]+\s*\D/.test(cell)) &&
    row.cells.every((cell, at) => over.has(at) || cell === "" || cell === "-" || isBracketed(cell))
  );
}

function rowNamesNotice(line: number, name: string): ReadNotice {
  const message = `The header is one name short, so the first value of each row was taken as its name. They are in "${name}", which is ignored.`;
  return notice("row-names", message, { line });
}

function noHeaderNotice(line: number): ReadNotice {
  return notice("header", "This looks like data, not a header, so the columns are numbered.", {
    line,
    remedies: [{ text: "Use it as the header.", options: { header: true } }],
  });
}
