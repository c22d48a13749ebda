import { existsSync } from "node:fs";
import type { Command } from "commander";
import { countOf, placed } from "../../../core/base";
import { type DataSet, optionsToMatch, type ReadOptions, type Table } from "../../../core/data";
import type { TrainingSettings, TrainProgress } from "../../../core/learning";
import { optionsForModel, serialiseModel, SETTING_NAMES } from "../../../core/learning";
import { train } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { labelsBeside, readLabels } from "../../files/labelFile";
import { readModel } from "../../files/readModel";
import { readOrStream } from "../../files/readOrStream";
import { readTable } from "../../files/readTable";
import { writeWhole } from "../../files/writeWhole";
import { withThreads } from "../../threads/trainingThreads";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { addTrainingFlags, columnList, type TrainingFlags } from "../networks/trainingFlags";
import { describeTraining } from "../networks/trainingReport";
import { examples, type OutputOptions, printResult, showProgress } from "../output";

type Flags = TrainingFlags & DataFlags & OutputOptions;

export function define(command: Command): void {
  addDataOptions(addTrainingFlags(command))
    .description("train a model on a table, and judge it on rows that it has not seen")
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
  const { data: table, notices } = await withReadProgress((shown) =>
    readOrStream(path, matched, flags.stream, shown),
  );
  const settings = await settingsFor(path, table, flags);
  const sound = table.columns.filter(({ role, strayWords }) => role !== "ignore" && !strayWords);
  const test =
    flags.test === undefined
      ? undefined
      : await readTable(flags.test, optionsToMatch(sound, options));
  const request = { table, settings, from, test: test?.table, search: flags.search };
  const onTrial = trialCounter();
  const { model, evaluation, ...report } = await withThreads(flags.threads, (threads) =>
    train(request, { threads, onTrial, onProgress: progressLine() }),
  )
    .catch((error: unknown) => {
      throw placed(error, { file: path });
    })
    .finally(() => showProgress(""));
  if (flags.out !== undefined) await writeWhole(flags.out, serialiseModel(model));
  // Training says itself what it made of spellings that differ by case.
  const read = [...notices, ...(test?.notices ?? [])].filter(
    ({ remedies }) => !(remedies[0]?.options as ReadOptions | undefined)?.columns?.[0]?.mergeCase,
  );
  const all = [...read, ...report.notices];
  printResult({ ...report, notices: all }, flags, () => {
    const saved =
      flags.out === undefined ? "Add --out MODEL to keep the model." : `Saved ${flags.out}.`;
    return `${describeTraining(report, model.output, evaluation?.rows.length ?? 0)}\n\n${saved}`;
  });
}

async function settingsFor(
  path: string,
  table: Table | DataSet,
  flags: Flags,
): Promise<TrainingSettings> {
  const names = new Set(table.columns.map(({ name }) => name));
  const [targets, ignore, use, by] = [flags.target, flags.ignore, flags.use, flags.by].map(
    (lists) => columnList(lists, names),
  );
  const file = flags.labels?.find(
    (text) => !names.has(text) && (/\.xml$/i.test(text) || existsSync(text)),
  );
  let labels = file === undefined ? columnList(flags.labels, names) : await readLabels(file);
  if (!targets && flags.from === undefined) labels ??= await labelsBeside(path);
  const chosen = Object.entries(flags).filter(([name]) => SETTING_NAMES.includes(name));
  return { ...Object.fromEntries(chosen), targets, labels, ignore, use, by, costs: flags.cost };
}

function trialCounter(): () => void {
  let tried = 0;
  return () => showProgress(`Searching: ${countOf(++tried, "trial")}`);
}

function progressLine(): (progress: TrainProgress) => void {
  const losses = new Map<string | undefined, string>();
  return ({ epoch, epochs, records, rowsPerSecond, folds, foldsDone, candidate }) => {
    const last = records.at(-1);
    if (last) losses.set(candidate, (last.validationLoss ?? last.trainingLoss).toPrecision(4));
    const speed = `${countOf(Math.round(rowsPerSecond), "row")} a second`;
    const line = candidate
      ? `Loss: ${[...losses].map((each) => each.join(" ")).join(", ")}`
      : `Step ${epoch} of at most ${epochs}, loss ${losses.get(candidate) ?? "unknown"}, ${speed}`;
    showProgress(folds > 0 ? `${line}; ${foldsDone} of ${folds} folds done` : line);
  };
}
