import { notice, ReckonError } from "../../../base";
import { checkColumnCount } from "../../read/limits";
import type { Notices } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { ReadNotice } from "../../read/result";
import { distinctNames, type Field } from "../../read/sheet";
import { quoted } from "../../values/words";
import {
  commonest,
  findHeader,
  isHeader,
  quantityColumns,
  reachOf,
  type SampleRow,
} from "./header";
import {
  beginsWithRowNames,
  countDescriptions,
  findTiers,
  isNameOfIndex,
  joinTiers,
  lacksOneName,
} from "./headerRows";

/** Where the table is among the rows of a file, and what its columns are called. */
export interface Layout {
  fields: Field[];
  /** Rows with fewer values than this are short. */
  width: number;
  /** The header's cells as the file has them. */
  header?: string[];
  headerRows?: number;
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
  const found = firstLine ? 0 : findHeader(rows, quantities);
  const [start, last] = tiersOf(rows, found, quantities, options);
  const first = rows[start];
  const hasHeader =
    options.header ??
    (last > start ||
      options.headerRows !== undefined ||
      isHeader(first, rows.slice(start + 1), quantities));
  const tiers = hasHeader ? rows.slice(start, last + 1) : [];
  const given = hasHeader ? joinTiers(tiers.map(({ cells }) => cells)) : [];
  const below = rows.slice(last + 1);
  const described = options.headerRows
    ? options.headerRows - tiers.length
    : countDescriptions(given, below, quantities);
  const descriptions = hasHeader ? below.slice(0, described) : [];
  const next = below.at(descriptions.length);
  if (
    !options.headerRows &&
    tiers.length + descriptions.length > 1 &&
    isNameOfIndex(first.cells, below.slice(descriptions.length), quantities)
  ) {
    given[0] = next!.cells[0];
    descriptions.push(next!);
  }
  const rest = below.slice(descriptions.length);
  const isShort = hasHeader && fixedWidth === undefined && lacksOneName(given, rest);
  const hasRowNames = isShort && (options.rowNames ?? beginsWithRowNames(given, rest));
  const names = !isShort ? given : hasRowNames ? ["", ...given] : [...given, ""];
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
    headerRows: tiers.length + descriptions.length,
    firstLine: first.line,
    dataLine: hasHeader ? [...tiers, ...descriptions].at(-1)!.line + 1 : first.line,
    startsWithQuantity: quantities.includes(0),
    report(notices) {
      for (const { line } of rows.slice(0, start)) notices.line("title", line);
      if (!options.headerRows) {
        if (tiers.length > 1) notices.add(tiersNotice(tiers, given));
        for (const { line } of descriptions) notices.line("units", line);
      }
      if (isShort && options.rowNames === undefined)
        notices.add(shortHeaderNotice(first.line, fields, hasRowNames));
      if (!hasHeader && options.header === undefined) notices.add(noHeaderNotice(first.line));
    },
  };
}

function tiersOf(
  rows: SampleRow[],
  found: number,
  quantities: number[],
  { header, headerRows }: ReadOptions,
): [first: number, last: number] {
  if (header === false) return [found, found];
  const [first, last] = findTiers(rows, found, quantities);
  return [first, Math.min(last, first + (headerRows ?? Infinity) - 1)];
}

function tiersNotice(tiers: SampleRow[], names: string[]): ReadNotice {
  const { line } = tiers[0];
  const firstLine = tiers[tiers.length - 1].line;
  const example =
    names.find((name, at) => tiers.every(({ cells }) => cells[at] !== name)) ?? names[0];
  return notice(
    "joined-names",
    `The header has ${tiers.length} rows, which were joined into names such as ${quoted(example)}.`,
    {
      line,
      remedies: [
        { text: "Use only the first.", options: { firstLine: line, headerRows: 1 } },
        { text: "Use only the last.", options: { firstLine } },
      ],
    },
  );
}

function shortHeaderNotice(line: number, fields: Field[], hasRowNames: boolean): ReadNotice {
  const outcome = hasRowNames
    ? `the first value of each row was taken as its name. They are in ${quoted(fields[0].name)}, which is ignored`
    : `the last column is called ${quoted(fields[fields.length - 1].name)}`;
  const text = hasRowNames
    ? "Leave the last column unnamed instead."
    : "Take the first column for row names instead.";
  return notice("row-names", `The header is one name short, so ${outcome}.`, {
    line,
    remedies: [{ text, options: { rowNames: !hasRowNames } }],
  });
}

function noHeaderNotice(line: number): ReadNotice {
  return notice("header", "This looks like data, not a header, so the columns are numbered.", {
    line,
    remedies: [{ text: "Use it as the header.", options: { header: true } }],
  });
}
