import { existsSync } from "node:fs";
import type { Command } from "commander";
import { placed } from "../../../core/base/errors";
import { countOf } from "../../../core/base/words";
import { optionsToMatch, type ReadOptions } from "../../../core/data/read/options";
import type { Table } from "../../../core/data/table";
import { serialiseModel } from "../../../core/learning/model/modelFile";
import { optionsForModel } from "../../../core/learning/dataset/modelData";
import {
  type TrainingSettings,
  trainingSettingsSchema,
} from "../../../core/learning/training/settings";
import { findSettings } from "../../../core/usecases/findSettings";
import {
  train,
  type TrainProgress,
  type TrainRequest,
  type TrainResult,
} from "../../../core/usecases/train";
import { sampleForTraining } from "../../../core/usecases/sampleForTraining";
import { checkOutput } from "../../files/checkOutput";
import { isHuge } from "../../files/isHuge";
import { labelsBeside, readLabels } from "../../files/labelFile";
import { readModel } from "../../files/readModel";
import { openDataSet, readTable } from "../../files/readTable";
import { writeWhole } from "../../files/writeWhole";
import { withThreads } from "../../threads/trainingThreads";
import { addDataOptions, type DataFlags, toReadOptions } from "../dataOptions";
import { addTrainingFlags, columnList, type TrainingFlags } from "../networks/trainingFlags";
import { describeTraining } from "../networks/trainingReport";
import { examples, type OutputOptions, printResult, showProgress } from "../output";
import { wordNotice } from "../remedies";

type Flags = TrainingFlags & DataFlags & OutputOptions;

export function define(command: Command): void {
  addDataOptions(addTrainingFlags(command))
    .description("Train a neural network on a table, and judge it on rows that it has not seen.")
    .argument("<data>", "the table to learn from")
    .addHelpText(
      "after",
      examples(
        "reckon train penguins.csv --target species --out species.json",
        "reckon train songs.arff --labels moods.xml --folds 10",
      ),
    )
    .action((path: string, flags: Flags) => run(path, flags));
}

async function run(path: string, flags: Flags): Promise<void> {
  const from = flags.from === undefined ? undefined : await readModel(flags.from);
  const options = toReadOptions(flags);
  if (flags.out !== undefined)
    await checkOutput(flags.out, [path, flags.test, ...(flags.labels ?? [])]);
  const matched = from ? optionsForModel(from, options) : options;
  const { table, rest, warnings } = await readRows(path, matched, flags);
  const settings = await settingsFor(path, table, flags);
  const sound = table.columns.filter(({ role, strayWords }) => role !== "ignore" && !strayWords);
  const test =
    flags.test === undefined
      ? undefined
      : await readTable(flags.test, optionsToMatch(sound, options));
  const request = { table, rest, settings, from, test: test?.table };
  const { model, evaluation, history, ...report } = await searchAndTrain(request, flags)
    .catch((error: unknown) => {
      throw placed(error, { file: path });
    })
    .finally(() => showProgress(""));
  if (flags.out !== undefined) await writeWhole(flags.out, serialiseModel(model));
  const allWarnings = [...warnings, ...(test?.notices.map(wordNotice) ?? []), ...report.warnings];
  printResult({ ...report, history, warnings: allWarnings }, flags, () => {
    const saved =
      flags.out === undefined ? "Add --out MODEL to keep the model." : `Saved ${flags.out}.`;
    return `${describeTraining(report, model.output, evaluation?.rows.length ?? 0)}\n\n${saved}`;
  });
}

async function readRows(
  path: string,
  options: ReadOptions,
  flags: Flags,
): ReturnType<typeof sampleForTraining> {
  if (!flags.stream && !(await isHuge(path))) {
    const { table, notices } = await readTable(path, options);
    return { table, warnings: notices.map(wordNotice) };
  }
  const dataSet = await openDataSet(path, options);
  const sample = await sampleForTraining(dataSet, {
    seed: flags.seed,
    split: flags.split,
    holdout: flags.test ? 0 : flags.holdout,
  });
  return { ...sample, warnings: [...dataSet.notices.map(wordNotice), ...sample.warnings] };
}

async function settingsFor(path: string, table: Table, flags: Flags): Promise<TrainingSettings> {
  const names = new Set(table.columns.map(({ name }) => name));
  const [targets, ignore, use] = [flags.target, flags.ignore, flags.use].map((lists) =>
    columnList(lists, names),
  );
  const file = flags.labels?.find(
    (text) => !names.has(text) && (/\.xml$/i.test(text) || existsSync(text)),
  );
  let labels = file === undefined ? columnList(flags.labels, names) : await readLabels(file);
  if (!targets && flags.from === undefined) labels ??= await labelsBeside(path);
  const chosen = Object.entries(flags).filter(([name]) =>
    Object.hasOwn(trainingSettingsSchema.shape, name),
  );
  return { ...Object.fromEntries(chosen), targets, labels, ignore, use };
}

function searchAndTrain(
  request: TrainRequest,
  { threads: count, search }: Flags,
): Promise<TrainResult> {
  return withThreads(count, async (threads) => {
    let { settings } = request;
    if (search !== undefined) {
      let tried = 0;
      const onTrial = (): void => showProgress(`Searching: ${countOf(++tried, "trial")}`);
      ({ settings } = await findSettings({ ...request, seconds: search }, { threads, onTrial }));
    }
    return train({ ...request, settings }, { threads, onProgress: progressLine() });
  });
}

function progressLine(): (progress: TrainProgress) => void {
  let loss = "";
  return ({ epoch, epochs, records, rowsPerSecond, folds, foldsDone }) => {
    const last = records.at(-1);
    if (last) loss = `, loss ${(last.validationLoss ?? last.trainingLoss).toPrecision(4)}`;
    const speed = `${countOf(Math.round(rowsPerSecond), "row")} a second`;
    const line = `Epoch ${epoch} of at most ${epochs}${loss}, ${speed}`;
    showProgress(folds > 0 ? `${line}; ${foldsDone} of ${folds} folds done` : line);
  };
}
