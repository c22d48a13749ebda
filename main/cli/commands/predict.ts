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
import { writeTable } from "../../files/writeTable";
import { wholeNumberFrom } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { JsonList, LongTable, printJson } from "../longOutput";
import {
  examples,
  type OutputOptions,
  print,
  printNotices,
  showProgress,
  showRows,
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
  const answers = flags.json ? new JsonList() : new LongTable();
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
  if (answers instanceof JsonList)
    return printJson({ rows: [], ...withWarnings({ notices }, asFlags) }, { rows: answers });
  answers.print();
  printNotices(notices);
  if (out !== undefined && out !== "-")
    print(`Wrote ${countOf(scored.rowCount, "row")} to ${out}.`);
}

/** The blocks with their predictions, if they go to a file. On the way, `answers` gets what is to be printed of them. */
async function* answering(
  { output }: Model,
  scored: Scoring,
  answers: JsonList | LongTable,
  { out, positive }: Flags,
): AsyncGenerator<Table> {
  const stored = output.task === "classification" ? output.positive : undefined;
  const explained = positive ?? (stored && scoreNames(output)[stored.index]);
  const whose = explained === undefined ? "" : ` for ${explained}`;
  let first = 0;
  for await (const { table, scores, reasons } of scored.blocks()) {
    const { rowCount } = table;
    if (answers instanceof JsonList) {
      for (const prediction of predictionsOf(output, scores, reasons)) answers.push(prediction);
    } else if (out === undefined) {
      const alone = withPredictions({ rowCount, columns: [] }, output, scores);
      const titles = Array.from(
        { length: reasons?.count ?? 0 },
        (_, at) => `reason_${at + 1}${whose}`,
      );
      if (first === 0) answers.add(["row", ...alone.columns.map(({ name }) => name), ...titles]);
      for (let row = 0; row < rowCount; row++)
        answers.add([
          first + row,
          ...Object.values(rowAt(alone, row)),
          ...(reasons?.at(row).map(formatReason) ?? []),
        ]);
    }
    first += rowCount;
    if (out !== undefined) yield withPredictions(table, output, scores, reasons);
  }
}

function formatReason({ column, value, effect }: Reason): string {
  const shown = typeof value === "number" ? showNumber(value) : (value ?? "missing");
  return `${formatEffect(effect)} ${column} = ${shown}`;
}
