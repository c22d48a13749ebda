import type { Command } from "commander";
import { countOf, formatPercent, roundStatistic, showNumber } from "../../../core/base";
import type { OutcomeSplit, OutcomeTally } from "../../../core/data";
import type { Description } from "../../../core/usecases";
import { describeFile, type SplitOptions } from "../../files/describeFile";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { examples, formatTable, type OutputOptions, printResult, type TableCell } from "../output";

const SHOWN = ["name", "type", "kind", "missing", "distinct", "min", "max", "mean", "std"] as const;

export function define(command: Command): void {
  addDataOptions(command)
    .description("show the type and statistics of each column of a data file")
    .argument("<data>", "delimited text, xlsx, JSON, Parquet, Arrow, ARFF or .dfn, packed or not")
    .option("--outcome <col>", "also give this column's rate or mean in each band of the others")
    .option("--positive <class>", "the outcome's class whose rate is given")
    .addHelpText(
      "after",
      examples(
        "reckon describe sales.csv",
        "reckon describe book.xlsx --sheet 2024 --json",
        "reckon describe loans.csv --outcome status --positive bad",
      ),
    )
    .action(async (path: string, flags: DataFlags & OutputOptions & SplitOptions) => {
      const description = await withReadProgress((onProgress) =>
        describeFile(path, toReadOptions(flags), flags, onProgress),
      );
      printResult(description, flags, forPeople);
    });
}

const rounded = (figure: TableCell): TableCell =>
  typeof figure === "number" ? roundStatistic(figure) : figure;

function forPeople({ rows, columns, split }: Description): string {
  const lines = columns.map((column) => {
    const { type, mean, std } = column;
    // A date's deviation, in seconds, would only puzzle.
    const shown = { ...column, mean: rounded(mean), std: type === "date" ? null : rounded(std) };
    return SHOWN.map((field) => shown[field]);
  });
  const profile = `${countOf(rows, "row")}, ${countOf(columns.length, "column")}\n\n${formatTable(SHOWN, lines)}`;
  return [profile, ...(split ? splitTables(split) : [])].join("\n\n");
}

function splitTables(split: OutcomeSplit): string[] {
  const { column, positive, rows, positives = 0, mean } = split;
  if (mean === null) return [`No row has a value of ${column}.`];
  const isRate = positive !== undefined;
  const figures = ({ positives, mean }: OutcomeTally): TableCell[] =>
    isRate ? [positives, formatPercent(mean).padStart(6)] : [rounded(mean)];
  return [
    isRate
      ? `${column} is ${positive} in ${positives} of ${countOf(rows, "row")}: ${formatPercent(mean)}`
      : `The mean of ${column} is ${showNumber(roundStatistic(mean))} over ${countOf(rows, "row")}`,
    ...split.columns.map(({ name, bands }) =>
      formatTable(
        [name, "rows", ...(isRate ? [positive, "  rate"] : ["mean"])],
        bands.map((band) => [band.label, band.rows, ...figures(band)]),
      ),
    ),
  ];
}
