import type { Command } from "commander";
import { countOf, formatEffect, showNumber, withWarnings } from "../../../core/base";
import { checkWritable, rowAt, type Table } from "../../../core/data";
import {
  type Model,
  optionsForModel,
  scoreNames,
  type Reason,
  type ReasonOptions,
} from "../../../core/learning";
import { predictData, predictionsOf, type Scoring, withPredictions } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { readModel } from "../../files/readModel";
import { openDataSet } from "../../files/readTable";
import { Spool } from "../../files/spool";
import { writeTable } from "../../files/writeTable";
import { wholeNumberFrom } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import {
  examples,
  formatTable,
  type OutputOptions,
  print,
  printNotices,
  showProgress,
  showRows,
  write,
} from "../output";
import { asFlags } from "../remedies";

type Flags = DataFlags & ReasonOptions & OutputOptions & { out?: string; spiking?: boolean };

export function define(command: Command): void {
  addDataOptions(command)
    .description("predict for every row of a table, matching columns by name")
    .argument("<model>", "a file from reckon train --out, LightGBM or XGBoost")
    .argument("<data>", "the table to predict for")
    .option("--out <data>", "write the table with predictions and scores beside it")
    .option(
      "--reasons <n>",
      "add the inputs that did most for or against each answer",
      wholeNumberFrom(0),
    )
    .option("--positive <class>", "the class, label or target that the reasons are for")
    .option("--stream", "has no effect: the table is always read in blocks")
    .option("--spiking", "run the model as a spiking network, with values coded as times")
    .addHelpText(
      "after",
      examples(
        "reckon predict species.json new.csv --out answers.csv",
        "reckon predict credit.json applicants.csv --reasons 3 --positive bad",
      ),
    )
    .action((modelPath: string, dataPath: string, flags: Flags) => {
      if (flags.out === "-" && flags.json) command.error("Give --out - or --json, not both.");
      return run(modelPath, dataPath, flags);
    });
}

async function run(modelPath: string, dataPath: string, flags: Flags): Promise<void> {
  const { out } = flags;
  if (out !== undefined && out !== "-") {
    checkWritable(out);
    await checkOutput(out, [modelPath]);
  }
  const model = await readModel(modelPath);
  const options = optionsForModel(model, toReadOptions(flags));
  const data = await withReadProgress((shown) => openDataSet(dataPath, options, shown));
  const onProgress = (rows: number): void => showRows("Scoring", rows, data.rowCount);
  const { spiking, reasons, positive } = flags;
  const scored = predictData(model, data, { spiking, reasons, positive, onProgress });
  // Standard output gets nothing until every row has its answer.
  const answers = new Spool();
  try {
    const tables = answering(model, scored, answers, flags);
    if (out === undefined) await tables.next();
    else {
      const onProgress = (rows: number): void => showRows("Writing", rows, data.rowCount);
      await writeTable(out, tables, { onProgress });
    }
  } finally {
    showProgress("");
  }
  const notices = [...data.notices, ...scored.notices()];
  if (flags.json) await write('{"rows":[');
  for (const piece of answers.pieces()) await write(piece);
  if (flags.json)
    return write(`],${JSON.stringify(withWarnings({ notices }, asFlags)).slice(1)}\n`);
  printNotices(notices);
  if (out !== undefined && out !== "-")
    print(`Wrote ${countOf(scored.rowCount, "row")} to ${out}.`);
}

/** The blocks with their predictions, if they go to a file. On the way, `answers` gets what is to be printed of them. */
async function* answering(
  { output }: Model,
  scored: Scoring,
  answers: Spool,
  { json, out, positive }: Flags,
): AsyncGenerator<Table> {
  const stored = output.task === "classification" ? output.positive : undefined;
  const explained = positive ?? (stored && scoreNames(output)[stored.index]);
  const whose = explained === undefined ? "" : ` for ${explained}`;
  let first = 0;
  for await (const { table, scores, reasons } of scored.blocks()) {
    const { rowCount } = table;
    if (json) {
      let row = first;
      for (const prediction of predictionsOf(output, scores, reasons))
        answers.write((row++ > 0 ? "," : "") + JSON.stringify(prediction));
    } else if (out === undefined) {
      const alone = withPredictions({ rowCount, columns: [] }, output, scores);
      const rows = Array.from({ length: rowCount }, (_, row) => [
        first + row,
        ...Object.values(rowAt(alone, row)),
        ...(reasons?.at(row).map(formatReason) ?? []),
      ]);
      const titles = Array.from(
        { length: reasons?.count ?? 0 },
        (_, at) => `reason_${at + 1}${whose}`,
      );
      const text = formatTable(["row", ...alone.columns.map(({ name }) => name), ...titles], rows);
      answers.write(`${first === 0 ? text : text.slice(text.indexOf("\n") + 1)}\n`);
    }
    first += rowCount;
    if (out !== undefined) yield withPredictions(table, output, scores, reasons);
  }
}

function formatReason({ column, value, effect }: Reason): string {
  const shown = typeof value === "number" ? showNumber(value) : (value ?? "missing");
  return `${formatEffect(effect)} ${column} = ${shown}`;
}
