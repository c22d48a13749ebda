import { type Command, InvalidArgumentError, Option } from "commander";
import {
  parseDuration,
  parseRate,
  runsOf,
  timesOfDayFor,
  toComparator,
} from "../../../core/analytics";
import { countOf, notice, type Notice, ReckonError } from "../../../core/base";
import { cellAt, type Column, quoted, type Table } from "../../../core/data";
import type { AnalysisRequest } from "../../../core/usecases";
import { analyzeTable, clockChangeNotices, timeColumn } from "../../../core/usecases";
import { readTable } from "../../files/readTable";
import { numberFrom } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { examples, formatTable, type OutputOptions, printResult } from "../output";

interface Flags extends Omit<AnalysisRequest, "lower">, DataFlags, OutputOptions {
  lower?: number;
  lowerCompare: string;
}

const TESTS = ["value", "mean", "slope", "monotonic", "transition"];
const MOST_STRETCHES_SHOWN = 50;

export function define(command: Command): void {
  command
    .description("find the rows where a window of time passes a test")
    .argument("<data>", "the file to read")
    .requiredOption("--value <col>", "the column to test")
    .option("--time <col>", "numbers or dates that never decrease (default: count rows)")
    .option("--time-of-day <col>", "times such as 14:05, if --time holds only the days")
    .addOption(
      new Option("--test <test>", "what must hold in a window")
        .choices(TESTS)
        .makeOptionMandatory(),
    )
    .requiredOption(
      "--window <size>",
      "rows, or units of --time; on dates seconds, or 15m, 2h, 7d",
      checked(checkWindow),
    )
    .option(
      "--compare <comparator>",
      "LT, LE, EQ, GE, GT or NE, or a sign",
      checked(toComparator),
      "GT",
    )
    .option(
      "--threshold <x>",
      "a slope on dates is per second, or as in 5/m",
      checked((text) => parseRate(text, true)),
    )
    .option("--ends", "give only the last row of each window that passes")
    .option("--absolute", "slope: ignore its sign")
    .option("--allow-resets", "monotonic: forgive a failing step after one that passed")
    .option("--lower <x>", "mean: a second, lower limit", numberFrom())
    .option(
      "--lower-compare <comparator>",
      "mean: the comparator of the lower limit",
      checked(toComparator),
      "GE",
    )
    .addHelpText(
      "after",
      examples(
        "reckon analyze room.csv --value co2 --time when --test mean --window 15m --threshold 1000",
      ),
    )
    .action(async (path: string, flags: Flags) => {
      const request = toRequest(command, flags);
      const { table, notices } = await withReadProgress((onProgress) =>
        readTable(path, toReadOptions(flags), onProgress),
      );
      const indices = Array.from(analyzeTable(table, request));
      const time = timeColumn(table, flags);
      if (time && flags.timeOfDay === undefined) notices.push(...daysOnlyNotice(time, table));
      if (time?.type === "date") notices.push(...clockChangeNotices(time.values, table));
      printResult({ indices, notices }, flags, () => forPeople(indices, table, time, flags));
    });
  addDataOptions(command);
}

function toRequest(command: Command, flags: Flags): AnalysisRequest {
  const { test, threshold, lower, lowerCompare } = flags;
  if (threshold === undefined && test !== "monotonic")
    command.error(`error: the ${test} test needs --threshold`);
  if (flags.timeOfDay !== undefined && flags.time === undefined)
    command.error("error: --time-of-day needs --time");
  const belongsTo = {
    "--absolute": [flags.absolute, "slope"],
    "--allow-resets": [flags.allowResets, "monotonic"],
    "--lower": [lower, "mean"],
  };
  for (const [flag, [value, owner]] of Object.entries(belongsTo)) {
    if (value !== undefined && test !== owner)
      command.error(`error: ${flag} is for the ${owner} test only`);
  }
  return {
    ...flags,
    lower: lower === undefined ? undefined : { threshold: lower, compare: lowerCompare },
  };
}

function checkWindow(text: string): void {
  if (parseDuration(text, true) < 0) throw new ReckonError("A window cannot be negative.");
}

/** Makes what `check` refuses a usage error. */
function checked(check: (text: string) => unknown): (text: string) => string {
  return (text) => {
    try {
      check(text);
      return text;
    } catch (error) {
      throw error instanceof ReckonError ? new InvalidArgumentError(error.message) : error;
    }
  };
}

function daysOnlyNotice(time: Column, table: Table): Notice[] {
  const times = timesOfDayFor(time, table);
  if (!times) return [];
  const remedies = [{ text: "Add their times.", options: { timeOfDay: times.name } }];
  return [notice("days-only", `${quoted(time.name)} holds only days.`, { remedies })];
}

/** On dates, a bare number is easily meant as minutes. */
function unitHint({ test, window, threshold }: Flags): string {
  if (Number(window) > 0) return ` The window is in seconds; ${window}m would be minutes.`;
  if (test !== "slope" || !Number(threshold)) return "";
  return ` The threshold is per second; ${threshold}/m would be per minute.`;
}

function forPeople(
  indices: number[],
  table: Table,
  time: Column | undefined,
  flags: Flags,
): string {
  if (indices.length === 0)
    return `No window passes.${time?.type === "date" ? unitHint(flags) : ""}`;
  const runs = runsOf(indices);
  const lines = runs
    .slice(0, MOST_STRETCHES_SHOWN)
    .map((ends) => [
      ...ends,
      ends[1] - ends[0] + 1,
      ...(time ? ends.map((row) => String(cellAt(time, row))) : []),
    ]);
  return [
    `${countOf(indices.length, "row")} of ${table.rowCount.toLocaleString("en-US")}, in ${countOf(runs.length, "stretch", "stretches")}\n`,
    formatTable(["first row", "last row", "rows", ...(time ? ["from", "to"] : [])], lines),
    ...(runs.length > lines.length
      ? [`… and ${runs.length - lines.length} more; --json lists every row.`]
      : []),
  ].join("\n");
}
