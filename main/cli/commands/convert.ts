import type { Command } from "commander";
import { countOf } from "../../../core/base";
import { checkWritable, DATA_EXTENSIONS } from "../../../core/data";
import { openDataSet } from "../../files/readTable";
import { writeTable } from "../../files/writeTable";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import {
  examples,
  type OutputOptions,
  printNotices,
  printResult,
  showProgress,
  showRows,
} from "../output";

export function define(command: Command): void {
  addDataOptions(command)
    .description("write a data file in another format")
    .argument("<data>", "the file to read")
    .argument("<out>", `.${DATA_EXTENSIONS.join(", .")}, with or without .gz; - prints JSON`)
    .option("--bom", "mark delimited text as UTF-8, so that Excel shows its accents")
    .addHelpText(
      "after",
      examples("reckon convert sales.xlsx sales.csv", "reckon convert sales.csv -"),
    )
    .action(
      async (path: string, out: string, flags: DataFlags & OutputOptions & { bom?: boolean }) => {
        if (out !== "-") checkWritable(out);
        const data = await withReadProgress((onProgress) =>
          openDataSet(path, toReadOptions(flags), onProgress),
        );
        const onProgress = (done: number): void => showRows("Writing", done, data.rowCount);
        // Rows on the terminal are progress enough.
        const shown = out === "-" && process.stdout.isTTY ? undefined : onProgress;
        await writeTable(out, data, { bom: flags.bom, onProgress: shown }).finally(() =>
          showProgress(""),
        );
        const { rowCount: rows, columns, notices } = data;
        if (out === "-") return printNotices(notices);
        const result = { out, rows, columns: columns.length, notices };
        printResult(result, flags, () => `Wrote ${countOf(rows, "row")} to ${out}.`);
      },
    );
}
