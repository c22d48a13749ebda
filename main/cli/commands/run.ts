import { type Command, Option } from "commander";
import type { RunNotice } from "../../../core/rules";
import { openRun, prepareRules } from "../../../core/usecases";
import { wholeNumberFrom } from "../arguments";
import { examples, printNotices } from "../output";
import { printerTo } from "../rules/printer";
import { type RunCommandFlags, runAndReport } from "../rules/runAndReport";
import { addRunOptions, filesNamed, loadRun } from "../rules/runOptions";
import { answerStream } from "../rules/stream";

type Flags = RunCommandFlags & { stream?: boolean };

export function define(command: Command): void {
  const stream = new Option("--stream", "answer each JSON line of inputs with a line of outputs");
  command
    .description("run a ruleset once, for each row of a table, or for each line of input")
    .argument("<rules>", "a ruleset, as text or XML")
    .option("--out <data>", "write the rows of --data with the outputs beside them")
    .option("--row <n>", "stop after this row of --data, counted from 0", wholeNumberFrom(0))
    .addOption(stream.conflicts(["data", "out", "row", "dump"]));
  addRunOptions(command)
    .addHelpText(
      "after",
      examples(
        "reckon run loan.arl --set income=50000 --set debt=10000",
        "reckon run loan.arl --data applicants.csv --out decisions.csv",
        "reckon run orders.arl --facts Order=orders.csv --dump Order",
      ),
    )
    .action(async (file: string, flags: Flags) => {
      for (const flag of flags.stream ? [] : (["out", "row", "time"] as const)) {
        if (flags[flag] !== undefined && !flags.data) command.error(`--${flag} needs --data.`);
      }
      await (flags.stream ? runStream(file, flags) : runOnce(file, flags));
    });
}

async function runStream(file: string, flags: Flags): Promise<void> {
  const warnings: RunNotice[] = [];
  const { request, ruleset, notices } = await loadRun(file, flags, undefined, warnings);
  printNotices([...notices, ...warnings]);
  // Standard output is kept for the answers.
  request.print = printerTo("stderr").print;
  await answerStream(openRun(request, prepareRules(request, ruleset)));
}

async function runOnce(file: string, flags: Flags): Promise<void> {
  if (flags.out !== undefined && flags.out !== "-") {
    (await import("../../../core/data/write/files")).checkWritable(flags.out);
    const { checkOutput } = await import("../../files/checkOutput");
    // It may replace --data, all of whose columns it holds.
    await checkOutput(flags.out, [file, ...filesNamed(flags)]);
  }
  await runAndReport(file, flags);
  // Once all is written, Node need not take its heap apart.
  process.once("exit", () => process.exit());
}
