import type { Command } from "commander";
import type { Notice } from "../../../core/base";
import type { Table } from "../../../core/data";
import type { Ruleset } from "../../../core/rules";
import type { DebugRequest } from "../../../core/usecases";
import { wholeNumberFrom } from "../arguments";
import type { OutputOptions } from "../output";
import { terminalAsker } from "./askOnTerminal";
import { addRunOptions, loadRun, type RunFlags } from "./runOptions";

export interface DebugFlags extends RunFlags, OutputOptions {
  row?: number;
}

/** The argument and flags of the commands that record a run. */
export function addDebugOptions(command: Command): Command {
  command
    .argument("<rules>", "a ruleset, as text or XML")
    .option(
      "--row <n>",
      "a row of --data, counted from 0; those before it are replayed",
      wholeNumberFrom(0),
    );
  return addRunOptions(command);
}

export async function loadDebugRun(
  command: Command,
  file: string,
  flags: DebugFlags,
): Promise<{ request: DebugRequest & { rows?: Table }; ruleset: Ruleset; notices: Notice[] }> {
  for (const flag of ["row", "time"] as const) {
    if (flags[flag] !== undefined && !flags.data) command.error(`--${flag} needs --data.`);
  }
  const { request, ruleset, notices } = await loadRun(file, flags);
  return {
    request: { ...request, row: flags.row, ask: request.rows ? undefined : terminalAsker() },
    ruleset,
    notices,
  };
}
