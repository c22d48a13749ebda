import type { Command } from "commander";
import { countOf, describePlace, type Notice } from "../../../core/base";
import type { Environment } from "../../../core/rules";
import { checkRules, type WordedProblem } from "../../../core/usecases";
import { readRulesFile } from "../../files/readRulesFile";
import { repeated, repeatedPair } from "../arguments";
import {
  examples,
  type OutputOptions,
  printNotices,
  printResult,
  withoutControls,
} from "../output";
import { asFlags } from "../remedies";
import type { SetupFlags } from "../rules/runOptions";
import { tuneForReading } from "../tuning";

const LONG_SOURCE = 100_000;

export function define(command: Command): void {
  command
    .description("list a ruleset's errors and warnings, without running it")
    .argument("<rules>", "a ruleset: text, XML, DMN, xlsx or CSV")
    .option("--model <name=model>", "check the use of a model too; may repeat", repeatedPair)
    .option("--table <name=data>", "check the use of a table too; may repeat", repeatedPair)
    .option("--plugin <file.mjs>", "load a plug-in's engines; may repeat", repeated)
    .addHelpText("after", examples("reckon check loan.arl"))
    .action(async (file: string, flags: SetupFlags & OutputOptions) => {
      const notices: Notice[] = [];
      const [source, environment] = await load(file, flags, notices);
      // A check ends before inlining has paid for its compilation.
      if (source.length > LONG_SOURCE) await tuneForReading("--no-turbo-inlining");
      const problems = checkRules(source, environment, asFlags);
      const failed = problems.some(({ severity }) => severity === "error");
      if (failed) process.exitCode = 1;
      if (failed && !flags.json) {
        printNotices(notices);
        process.stderr.write(`${withoutControls(describe(file, problems))}\n`);
      } else printResult({ problems, notices }, flags, () => describe(file, problems));
    });
}

/** The readers of models and tables are loaded only when they are needed. */
async function load(
  file: string,
  flags: SetupFlags,
  notices: Notice[],
): Promise<[source: string, environment: Environment]> {
  if (!flags.model && !flags.table && !flags.plugin)
    return [await readRulesFile(file, notices), {}];
  const { loadSetup } = await import("../rules/runOptions");
  const { environmentOf } = await import("../../../core/usecases/runRules");
  const setup = await loadSetup(file, flags, notices);
  return [setup.source, environmentOf(setup)];
}

function describe(file: string, problems: WordedProblem[]): string {
  if (problems.length === 0) return `${file}: no problems.`;
  const lines = problems.map(
    ({ severity, code, message, ...place }) =>
      `${describePlace({ file, ...place })}: ${severity}: ${message} [${code}]`,
  );
  const errors = problems.filter(({ severity }) => severity === "error").length;
  return [
    ...lines,
    `${countOf(errors, "error")}, ${countOf(problems.length - errors, "warning")}.`,
  ].join("\n");
}
