import type { Command } from "commander";
import { countOf, formatEffect, type Notice, showNumber, withWarnings } from "../../../core/base";
import { checkWritable, rowAt } from "../../../core/data";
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
import { readOrStream } from "../../files/readOrStream";
import { writeTable } from "../../files/writeTable";
import { wholeNumberFrom } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions } from "../dataOptions";
import {
  examples,
  formatTable,
  type OutputOptions,
  print,
  printNotices,
  showProgress,
  write,
} from "../output";
import { asFlags } from "../remedies";

const ROWS_A_WRITE = 2000;

type Flags = DataFlags &
  ReasonOptions &
  OutputOptions & { out?: string; stream?: boolean; spiking?: boolean };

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
    .option("--stream", "read the table in blocks, as is done for a huge file")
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
  const read = await readOrStream(dataPath, options, flags.stream);
  const onProgress = (rows: number): void => showProgress(`${countOf(rows, "row")} scored`);
  const { spiking, reasons, positive } = flags;
  const scored = predictData(model, read.data, { spiking, reasons, positive, onProgress });
  const notices = (): Notice[] => [...read.notices, ...scored.notices()];
  if (out !== undefined) await writeTable(out, scored.tables()).finally(() => showProgress(""));
  if (flags.json) return printJson(model, scored, notices);
  if (out === undefined) await printAnswers(model, scored, positive);
  printNotices(notices());
  if (out !== undefined && out !== "-")
    print(`Wrote ${countOf(scored.rowCount, "row")} to ${out}.`);
}

async function printAnswers({ output }: Model, scored: Scoring, positive?: string): Promise<void> {
  const stored = output.task === "classification" ? output.positive : undefined;
  const explained = positive ?? (stored && scoreNames(output)[stored.index]);
  const whose = explained === undefined ? "" : ` for ${explained}`;
  let first = 0;
  for await (const { table, scores, reasons } of scored.blocks()) {
    const { rowCount } = table;
    const answers = withPredictions({ rowCount, columns: [] }, output, scores);
    const rows = Array.from({ length: rowCount }, (_, row) => [
      first + row,
      ...Object.values(rowAt(answers, row)),
      ...(reasons?.at(row).map(formatReason) ?? []),
    ]);
    const titles = Array.from(
      { length: reasons?.count ?? 0 },
      (_, at) => `reason_${at + 1}${whose}`,
    );
    showProgress("");
    print(formatTable(["row", ...answers.columns.map(({ name }) => name), ...titles], rows));
    first += rowCount;
  }
}

function formatReason({ column, value, effect }: Reason): string {
  const shown = typeof value === "number" ? showNumber(value) : (value ?? "missing");
  return `${formatEffect(effect)} ${column} = ${shown}`;
}

/** In pieces, as the whole may be longer than a string can be. */
async function printJson(
  { output }: Model,
  scored: Scoring,
  notices: () => Notice[],
): Promise<void> {
  let text = '{"rows":[';
  let count = 0;
  for await (const { scores, reasons } of scored.blocks()) {
    showProgress("");
    for (const prediction of predictionsOf(output, scores, reasons)) {
      text += (count > 0 ? "," : "") + JSON.stringify(prediction);
      if (++count % ROWS_A_WRITE !== 0) continue;
      await write(text);
      text = "";
    }
  }
  const ending = JSON.stringify(withWarnings({ notices: notices() }, asFlags)).slice(1);
  process.stdout.write(`${text}],${ending}\n`);
}
