import { type Command, Option } from "commander";
import {
  type RuleRun,
  type Ruleset,
  type RunNotice,
  type RunResult,
  withChecks,
} from "../../../core/rules";
import { openRun, prepareRules, withOutputs } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { wholeNumberFrom } from "../arguments";
import {
  examples,
  type OutputOptions,
  print,
  printNotices,
  printResult,
  showProgress,
} from "../output";
import { terminalAsker } from "../rules/askOnTerminal";
import { formatRun } from "../rules/formatRun";
import { addRunOptions, filesNamed, loadRun, type RunFlags, upTo } from "../rules/runOptions";
import { answerStream } from "../rules/stream";

interface Flags extends RunFlags, OutputOptions {
  out?: string;
  row?: number;
  stream?: boolean;
}

const ROWS_BETWEEN_REPORTS = 8192;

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
  request.print = (line) => process.stderr.write(`${line}\n`);
  await answerStream(openRun(request, prepareRules(request, ruleset)));
}

async function runOnce(file: string, flags: Flags): Promise<void> {
  if (flags.out !== undefined && flags.out !== "-") {
    (await import("../../../core/data/write/files")).checkWritable(flags.out);
    // It may replace --data, all of whose columns it holds.
    await checkOutput(flags.out, [file, ...filesNamed(flags)]);
  }
  const warnings: RunNotice[] = [];
  const { request, ruleset, notices } = await loadRun(file, flags, undefined, warnings);
  if (!request.rows) request.ask = terminalAsker();
  else if (flags.row !== undefined) request.rows = upTo(request.rows, flags.row);
  const run = openRun(request, prepareRules(request, ruleset));
  const result = withChecks(runShowingProgress(run, ruleset, flags), warnings);
  notices.push(...result.notices);
  if (flags.out !== undefined) {
    const names = ruleset.outputs.map((output) => ruleset.variables[output].name);
    const { writeTable } = await import("../../files/writeTable");
    await writeTable(flags.out, withOutputs(request.rows!, names, result.rows!));
  }
  if (flags.out === "-") return printNotices(notices);
  const hasGoal = ruleset.blocks.some(({ goal }) => goal !== undefined);
  printResult({ ...result, notices }, flags, () => formatRun(result, ruleset, hasGoal, flags.out));
}

/** What was printed before an error, and the facts as it left them, are the best clues to it. */
function formatClues(run: RuleRun, ruleset: Ruleset, dump: string[]): string {
  const result = { outputs: {}, fired: {}, solutions: [], notices: [] };
  const { printed } = run.instance.runtime;
  try {
    return formatRun(
      { ...result, printed, facts: dump.length > 0 ? run.result().facts : {} },
      ruleset,
      false,
    );
  } catch {
    // A value that cannot be shown must not hide the run's own error.
    return printed.join("\n");
  }
}

function runShowingProgress(run: RuleRun, ruleset: Ruleset, flags: Flags): RunResult {
  try {
    return run.all((done) => {
      if (done % ROWS_BETWEEN_REPORTS === 0) showProgress(`Row ${done} of ${run.cycleCount}`);
    });
  } catch (error) {
    if (!flags.json) print(formatClues(run, ruleset, flags.dump ?? []));
    throw error;
  } finally {
    if (run.cycleCount >= ROWS_BETWEEN_REPORTS) showProgress("");
  }
}
