import type { Command } from "commander";
import { countOf } from "../../../core/base/words";
import { rowAt } from "../../../core/data/rows";
import { optionsToMatch } from "../../../core/data/read/options";
import type { Table } from "../../../core/data/table";
import { columnOf, type Model } from "../../../core/networks/model/model";
import { predictionsOf, predictTable, withPredictions } from "../../../core/usecases/predict";
import { readModel } from "../../files/readModel";
import { readTable } from "../../files/readTable";
import { writeTable } from "../../files/writeTable";
import { addDataOptions, type DataFlags, toReadOptions } from "../dataOptions";
import {
  examples,
  formatTable,
  type OutputOptions,
  printResult,
  printWarnings,
  showProgress,
} from "../output";

const ROWS_A_WRITE = 2000;

type Flags = DataFlags & OutputOptions & { out?: string };

export function define(command: Command): void {
  addDataOptions(command)
    .description("Predict for every row of a table. Columns are matched by name.")
    .argument("<model>", "a file from reckon train --out")
    .argument("<data>", "the table to predict for")
    .option("--out <data>", "write the table with predictions and scores beside it")
    .addHelpText("after", examples("reckon predict species.json new.csv --out answers.csv"))
    .action((modelPath: string, dataPath: string, flags: Flags) => run(modelPath, dataPath, flags));
}

async function run(modelPath: string, dataPath: string, flags: Flags): Promise<void> {
  const model = await readModel(modelPath);
  const options = optionsToMatch(model.inputs.map(columnOf), toReadOptions(flags));
  const { table, warnings: readWarnings } = await readTable(dataPath, options);
  const onProgress = (rows: number): void => showProgress(`${countOf(rows, "row")} scored`);
  const { scores, warnings: gaps } = await predictTable(model, table, { onProgress });
  showProgress("");
  const warnings = [...readWarnings, ...gaps];
  if (flags.out !== undefined)
    await writeTable(flags.out, withPredictions(table, model.output, scores));
  if (flags.json) return printJson(model, scores, warnings);
  if (flags.out !== undefined) {
    return printResult(
      { warnings },
      flags,
      () => `Wrote ${countOf(table.rowCount, "row")} to ${flags.out}.`,
    );
  }
  printWarnings(warnings);
  const answers = withPredictions({ rowCount: table.rowCount, columns: [] }, model.output, scores);
  printResult({ warnings: [] }, flags, () => formatAnswers(answers));
}

function formatAnswers(answers: Table): string {
  const rows = Array.from({ length: answers.rowCount }, (_, row) => [
    row,
    ...Object.values(rowAt(answers, row)),
  ]);
  return formatTable(["row", ...answers.columns.map(({ name }) => name)], rows);
}

/** In pieces, as the whole may be longer than a string can be. */
async function printJson(model: Model, scores: Float64Array, warnings: string[]): Promise<void> {
  let [text, count] = ['{"rows":[', 0];
  for (const prediction of predictionsOf(model.output, scores)) {
    text += (count > 0 ? "," : "") + JSON.stringify(prediction);
    if (++count % ROWS_A_WRITE !== 0) continue;
    await new Promise((written) => process.stdout.write(text, written));
    text = "";
  }
  process.stdout.write(`${text}],"warnings":${JSON.stringify(warnings)}}\n`);
}
