import type { Command } from "commander";
import { repeated, repeatedPair } from "../arguments";
import { examples } from "../output";
import { type BacktestFlags, runBacktest } from "../rules/backtest";
import { addTimeLimit, compareAllRows } from "../rules/compareAll";
import { addRunOptions } from "../rules/runOptions";

const BACKTEST = "Backtest, with --data:";

export function define(command: Command): void {
  command
    .description("say whether two versions of a ruleset always agree, or backtest them on --data")
    .argument("<old>", "a ruleset, as text or XML")
    .argument("<new>", "its later version")
    .optionsGroup(BACKTEST)
    .option("--output <name>", "the output to compare (default: the decision)")
    .option("--outcome <col>", "the column that tells how each row turned out")
    .option("--positive <class>", "the outcome whose rate is given")
    .option("--cost <outcome:decision=n>", "what a decision costs; may repeat", repeated)
    .option("--by <col>", "give each decision's rate for the groups of this column")
    .option("--out <data>", "write the rows with both answers beside them")
    .option("--report <file.html>", "write the backtest as a page")
    .option(
      "--learnt-from <name=data>",
      "the table that a model learnt from (default: --data); may repeat",
      repeatedPair,
    )
    .option("--no-out-of-fold", "use a model's own scores for rows that it learnt from")
    .optionsGroup("Options:");
  addTimeLimit(command);
  addRunOptions(command)
    .addHelpText(
      "after",
      examples(
        "reckon compare old.arl new.arl",
        "reckon compare old.arl new.arl --data loans.csv --output decision",
        "reckon compare old.arl new.arl --data loans.csv --outcome class --cost bad:accept=5 --by region",
      ),
    )
    .action(async (oldFile: string, newFile: string, flags: BacktestFlags) => {
      if (flags.dump) command.error("--dump does not go with compare.");
      if (flags.out === "-" && flags.json) command.error("Give --out - or --json, not both.");
      if (flags.data !== undefined) return runBacktest(oldFile, newFile, flags);
      for (const option of command.options.filter((each) => each.helpGroupHeading === BACKTEST)) {
        if (command.getOptionValueSource(option.attributeName()) === "cli")
          command.error(`${option.long} needs --data.`);
      }
      await compareAllRows(oldFile, newFile, flags);
    });
}
