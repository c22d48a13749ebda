import type { Command } from "commander";
import { countOf } from "../../../core/base";
import type { Description } from "../../../core/usecases";
import { describeFile } from "../../files/describeFile";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { examples, formatTable, type OutputOptions, printResult } from "../output";

const SHOWN = ["name", "type", "kind", "missing", "distinct", "min", "max", "mean", "std"] as const;

export function define(command: Command): void {
  addDataOptions(command)
    .description("show the type and statistics of each column of a data file")
    .argument("<data>", "delimited text, xlsx, JSON, Parquet, Arrow, ARFF or .dfn, packed or not")
    .addHelpText(
      "after",
      examples("reckon describe sales.csv", "reckon describe book.xlsx --sheet 2024 --json"),
    )
    .action(async (path: string, flags: DataFlags & OutputOptions) => {
      const description = await withReadProgress((onProgress) =>
        describeFile(path, toReadOptions(flags), onProgress),
      );
      printResult(description, flags, forPeople);
    });
}

function forPeople({ rows, columns }: Description): string {
  const lines = columns.map((column) =>
    // A date's deviation, in seconds, would only puzzle.
    SHOWN.map((field) => (field === "std" && column.type === "date" ? null : column[field])),
  );
  return `${countOf(rows, "row")}, ${countOf(columns.length, "column")}\n\n${formatTable(SHOWN, lines)}`;
}
