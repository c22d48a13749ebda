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
import { isTerminal } from "./terminal";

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
  const header = new Option("--header <yes|no>", "whether the first row names the columns");
  command
    .optionsGroup("Reading data:")
    .option("--delimiter <char>", "between values: a character, tab or space", delimiter)
    .option("--decimal <mark>", "the decimal mark: . or ,", decimal)
    .option("--encoding <name>", "such as utf-8, utf-16le or windows-1252")
    .option("--sheet <name>", "a workbook's sheet, by name or by number from 1")
    .addOption(header.choices(["yes", "no"]))
    .option("--header-rows <n>", "how many rows the header has", wholeNumberFrom(1))
    .option("--row-names", "a header that is one name short lacks the first")
    .option("--no-row-names", "it lacks the last")
    .option("--trust-quotes", "a quote opens a value even if rows seem to follow it")
    .option("--first-line <n>", "the line that the table starts on", wholeNumberFrom(1))
    .option("--last-line <n>", "the line that it ends on", wholeNumberFrom(1))
    .option("--keep-notes", "read closing notes as rows")
    .option("--skip-totals", "leave out a last row of totals, even if it does not add up")
    .option("--no-skip-totals", "read totals as rows")
    .addOption(new Option("--date-order <order>", "how to read 01/02/2024").choices(DATE_ORDERS))
    .option("--last-year <year>", "the latest year that two digits can mean", wholeNumberFrom(100))
    .option("--type <col=type>", `${TYPES.join(", ")}; may repeat`, columnType)
    .option("--coerce <col=type>", "as --type, but what does not fit is missing", columnType)
    .option("--missing <word>", "a word for a missing value; may repeat", repeated)
    .option("--merge-case", "merge categories that differ only by case or spaces")
    .option("--no-merge-case", "keep them apart")
    .option("--merge-yes-no", "merge the ways of saying yes, and of saying no")
    .option("--no-merge-yes-no", "keep them apart")
    .option(
      "--derive <name=formula>",
      "add a column, such as ratio=debt/income; may repeat",
      repeated,
    );
  return command.optionsGroup("");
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
      if (isTerminal("stderr"))
        showProgress(`Reading: ${countOf(rows, "row")}, ${Math.round(fraction * 100)} %`);
    });
  } finally {
    showProgress("");
  }
}
