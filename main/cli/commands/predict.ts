import type { Command } from "commander";
import { countOf } from "../../../core/base/words";
import { rowAt } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { checkWritable } from "../../../core/data/write/files";
import { columnFromHistory, type Model } from "../../../core/learning/model/model";
import { GapTally, optionsForModel } from "../../../core/learning/dataset/modelData";
import { predictionsOf, predictTable, withPredictions } from "../../../core/usecases/predict";
import { type SpikingForward, spikingForward } from "../../../core/usecases/runAsSpikes";
import { checkOutput } from "../../files/checkOutput";
import { isHuge } from "../../files/isHuge";
import { readModel } from "../../files/readModel";
import { openDataSet, readTable } from "../../files/readTable";
import { writeTable } from "../../files/writeTable";
import { addDataOptions, type DataFlags, toReadOptions } from "../dataOptions";
import {
  examples,
  formatTable,
  type OutputOptions,
  print,
  printWarnings,
  showProgress,
  write,
} from "../output";
import { wordNotice } from "../remedies";

const ROWS_A_WRITE = 2000;

type Flags = DataFlags & OutputOptions & { out?: string; stream?: boolean; spiking?: boolean };

interface Block {
  table: Table;
  scores: Float64Array;
}

/** A scored file: one block if it fits in memory, and otherwise many, scored as they are read. */
interface Scored {
  blocks(): AsyncIterable<Block> | Iterable<Block>;
  rowCount: number;
  /** Complete once the blocks have been read. */
  warnings(): string[];
}

export function define(command: Command): void {
  addDataOptions(command)
    .description("Predict for every row of a table. Columns are matched by name.")
    .argument("<model>", "a file from reckon train --out")
    .argument("<data>", "the table to predict for")
    .option("--out <data>", "write the table with predictions and scores beside it")
    .option("--stream", "read the table in blocks, as is done for a huge file")
    .option("--spiking", "run the model as a spiking network, with values coded as times")
    .addHelpText("after", examples("reckon predict species.json new.csv --out answers.csv"))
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
  const scored = await score(model, dataPath, flags);
  if (out !== undefined) await writeTable(out, extended(model, scored));
  if (flags.json) return printJson(model, scored);
  if (out === undefined) await printAnswers(model, scored);
  printWarnings(scored.warnings());
  if (out !== undefined && out !== "-")
    print(`Wrote ${countOf(scored.rowCount, "row")} to ${out}.`);
}

async function score(model: Model, path: string, flags: Flags): Promise<Scored> {
  const options = optionsForModel(model, toReadOptions(flags));
  const startSpiking = (): SpikingForward | undefined =>
    flags.spiking ? spikingForward(model) : undefined;
  let spiking = startSpiking();
  if (columnFromHistory(model) !== undefined || !(flags.stream || (await isHuge(path)))) {
    const { table, notices } = await readTable(path, options);
    const onProgress = (rows: number): void => showProgress(`${countOf(rows, "row")} scored`);
    const { scores, warnings: gaps } = await predictTable(model, table, {
      onProgress,
      forward: spiking?.forward,
    });
    showProgress("");
    return {
      blocks: () => [{ table, scores }],
      rowCount: table.rowCount,
      warnings: () => [...notices.map(wordNotice), ...gaps, ...(spiking?.warnings() ?? [])],
    };
  }
  const dataSet = await openDataSet(path, options);
  let gaps = new GapTally(model.inputs);
  return {
    async *blocks() {
      gaps = new GapTally(model.inputs);
      spiking = startSpiking();
      for await (const table of dataSet.blocks()) {
        yield {
          table,
          scores: (await predictTable(model, table, { gaps, forward: spiking?.forward })).scores,
        };
      }
    },
    rowCount: dataSet.rowCount,
    warnings: () => [
      ...dataSet.notices.map(wordNotice),
      ...gaps.warnings,
      ...(spiking?.warnings() ?? []),
    ],
  };
}

async function* extended({ output }: Model, scored: Scored): AsyncGenerator<Table> {
  for await (const { table, scores } of scored.blocks())
    yield withPredictions(table, output, scores);
}

async function printAnswers({ output }: Model, scored: Scored): Promise<void> {
  let first = 0;
  for await (const {
    table: { rowCount },
    scores,
  } of scored.blocks()) {
    const answers = withPredictions({ rowCount, columns: [] }, output, scores);
    const rows = Array.from({ length: rowCount }, (_, row) => [
      first + row,
      ...Object.values(rowAt(answers, row)),
    ]);
    print(formatTable(["row", ...answers.columns.map(({ name }) => name)], rows));
    first += rowCount;
  }
}

/** In pieces, as the whole may be longer than a string can be. */
async function printJson({ output }: Model, scored: Scored): Promise<void> {
  let [text, count] = ['{"rows":[', 0];
  for await (const { scores } of scored.blocks()) {
    for (const prediction of predictionsOf(output, scores)) {
      text += (count > 0 ? "," : "") + JSON.stringify(prediction);
      if (++count % ROWS_A_WRITE !== 0) continue;
      await write(text);
      text = "";
    }
  }
  process.stdout.write(`${text}],"warnings":${JSON.stringify(scored.warnings())}}\n`);
}
