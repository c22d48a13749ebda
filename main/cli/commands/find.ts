import { type Command, Option } from "commander";
import { type Finding, findInputs, showValue } from "../../../core/usecases";
import { wholeNumberFrom } from "../arguments";
import { examples, formatTable, type OutputOptions, printResult } from "../output";
import { addTimeLimit, ask, asSetFlags } from "../rules/asking";
import { addRunOptions, loadRun, type RunFlags } from "../rules/runOptions";

interface Flags extends RunFlags, OutputOptions {
  rule?: string;
  where?: string;
  change?: string[];
  row?: number;
  seconds?: number;
}

const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((name) => name.trim()),
];

export function define(command: Command): void {
  command
    .description(
      "find inputs that fire a rule or make a test true, or the smallest change that does",
    )
    .argument("<rules>", "a ruleset, as text or XML")
    .addOption(new Option("--rule <label>", "the rule that is to fire").conflicts("where"))
    .option("--where <test>", "the test that is to be true at the end")
    .option("--change <a,b>", "find the smallest change to these inputs of a row", names)
    .option("--row <n>", "the row of --data to change, counted from 0", wholeNumberFrom(0));
  addRunOptions(addTimeLimit(command))
    .addHelpText(
      "after",
      examples(
        "reckon find loan.arl --rule Refer --data applicants.csv",
        `reckon find loan.arl --where 'decision == "accept"' --data applicants.csv --row 12 --change amount`,
      ),
    )
    .action((file: string, flags: Flags) => find(command, file, flags));
}

async function find(command: Command, file: string, flags: Flags): Promise<void> {
  const { rule, where, change, row, seconds } = flags;
  if (rule === undefined && where === undefined)
    command.error("Say what to find: --rule LABEL or --where TEST.");
  if (row !== undefined && !flags.data) command.error("--row needs --data.");
  if (change && row === undefined && !flags.set)
    command.error("--change needs a row: --set NAME=VALUE, or --data with --row.");
  if (flags.time !== undefined && row === undefined) command.error("--time needs --row.");
  const { request, ruleset, notices } = await loadRun(file, flags);
  const finding = await ask((control) =>
    findInputs({ ...request, rule, where, change, row, seconds }, control, ruleset),
  );
  if (finding)
    printResult({ ...finding, notices: [...notices, ...finding.notices] }, flags, format);
}

function format({ summary, inputs, outputs, changes = [] }: Finding): string {
  if (!inputs) return summary;
  const was = new Map(changes.map(({ name, from }) => [name, showValue(from, name)]));
  const given = Object.entries(inputs).map(([name, value]) => [
    name,
    showValue(value, name),
    was.get(name),
  ]);
  const results = Object.entries(outputs ?? {}).map(([name, value]) => [
    name,
    showValue(value, name),
  ]);
  return [
    summary,
    given.length > 0 && formatTable(["input", "value", was.size > 0 ? "was" : ""], given),
    results.length > 0 && formatTable(["output", "value"], results),
    given.length > 0 && `To run it: ${asSetFlags(inputs)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
