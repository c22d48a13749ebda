import { type Command, InvalidArgumentError, Option } from "commander";
import { countOf } from "../../core/base";
import type {
  ColumnOptions,
  ColumnType,
  DecimalMark,
  OnProgress,
  ReadOptions,
} from "../../core/data";
import { DATE_ORDERS } from "../../core/data";
import { repeated, wholeNumberFrom } from "./arguments";
import { showProgress } from "./output";

/** The read options whose flags have their names and values. */
const SAME_NAMES = [
  "delimiter",
  "decimal",
  "encoding",
  "sheet",
  "headerRows",
  "rowNames",
  "trustQuotes",
  "firstLine",
  "lastLine",
  "keepNotes",
  "skipTotals",
  "dateOrder",
  "lastYear",
  "missing",
  "mergeCase",
  "mergeYesNo",
  "derive",
] as const;

/** The flags that overrule detection wherever a data file is read. */
export interface DataFlags extends Pick<ReadOptions, (typeof SAME_NAMES)[number]> {
  header?: "yes" | "no";
  type?: ColumnOptions[];
  coerce?: ColumnOptions[];
}

const TYPES: ColumnType[] = ["integer", "number", "text", "date"];
const MARKS = new Map(
  Object.entries({
    comma: ",",
    semicolon: ";",
    tab: "\t",
    "\\t": "\t",
    bar: "|",
    pipe: "|",
    space: " ",
    spaces: " ",
    point: ".",
    dot: ".",
  }),
);

export function addDataOptions(command: Command): Command {
  const options = [
    new Option("--delimiter <char>", "between values: a character, tab or space").argParser(
      delimiter,
    ),
    new Option("--decimal <mark>", "the decimal mark: . or ,").argParser(decimal),
    new Option("--encoding <name>", "such as utf-8, utf-16le or windows-1252"),
    new Option("--sheet <name>", "a workbook's sheet, by name or by number from 1"),
    new Option("--header <yes|no>", "whether the first row names the columns").choices([
      "yes",
      "no",
    ]),
    new Option("--header-rows <n>", "how many rows the header has").argParser(wholeNumberFrom(1)),
    new Option("--row-names", "a header that is one name short lacks the first"),
    new Option("--no-row-names", "it lacks the last"),
    new Option("--trust-quotes", "a quote opens a value even if rows seem to follow it"),
    new Option("--first-line <n>", "the line that the table starts on").argParser(
      wholeNumberFrom(1),
    ),
    new Option("--last-line <n>", "the line that it ends on").argParser(wholeNumberFrom(1)),
    new Option("--keep-notes", "read closing notes as rows"),
    new Option("--skip-totals", "leave out a last row of totals, even if it does not add up"),
    new Option("--no-skip-totals", "read totals as rows"),
    new Option("--date-order <order>", "how to read 01/02/2024").choices(DATE_ORDERS),
    new Option("--last-year <year>", "the latest year that two digits can mean").argParser(
      wholeNumberFrom(100),
    ),
    new Option("--type <col=type>", `${TYPES.join(", ")}; may repeat`).argParser(columnType),
    new Option("--coerce <col=type>", "as --type, but what does not fit is missing").argParser(
      columnType,
    ),
    new Option("--missing <word>", "a word for a missing value; may repeat").argParser(repeated),
    new Option("--merge-case", "merge categories that differ only by case or spaces"),
    new Option("--no-merge-case", "keep them apart"),
    new Option("--merge-yes-no", "merge the ways of saying yes, and of saying no"),
    new Option("--no-merge-yes-no", "keep them apart"),
    new Option(
      "--derive <name=formula>",
      "add a column, such as ratio=debt/income; may repeat",
    ).argParser(repeated),
  ];
  for (const option of options) command.addOption(option.helpGroup("Reading data:"));
  return command;
}

export function toReadOptions(flags: DataFlags): ReadOptions {
  const { header, type = [], coerce = [] } = flags;
  return {
    ...Object.fromEntries(SAME_NAMES.map((name) => [name, flags[name]])),
    header: header && header === "yes",
    columns: [...type, ...coerce.map((column) => ({ ...column, strayAsMissing: true }))],
  };
}

function delimiter(text: string): string {
  const mark = MARKS.get(text.toLowerCase()) ?? text;
  if (/^[\p{ASCII}]$/u.test(mark) && !/["\r\n]/.test(mark)) return mark;
  throw new InvalidArgumentError("Give one ASCII character, or tab or space.");
}

function decimal(text: string): DecimalMark {
  const mark = MARKS.get(text.toLowerCase()) ?? text;
  if (mark === "." || mark === ",") return mark;
  throw new InvalidArgumentError("Give a point or a comma.");
}

function columnType(text: string, earlier: ColumnOptions[] = []): ColumnOptions[] {
  const equals = text.lastIndexOf("=");
  const type = TYPES.find((candidate) => candidate === text.slice(equals + 1).toLowerCase());
  if (equals < 1 || !type) {
    throw new InvalidArgumentError(`Write COL=TYPE, where TYPE is one of ${TYPES.join(", ")}.`);
  }
  return [...earlier, { name: text.slice(0, equals), type }];
}

/** Runs `read`, showing its progress on a terminal. */
export async function withReadProgress<Result>(
  read: (onProgress: OnProgress) => Promise<Result>,
): Promise<Result> {
  try {
    return await read(({ rows, fraction }) => {
      if (process.stderr.isTTY)
        showProgress(`Reading: ${countOf(rows, "row")}, ${Math.round(fraction * 100)} %`);
    });
  } finally {
    showProgress("");
  }
}
