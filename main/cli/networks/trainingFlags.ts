import { type Command, InvalidArgumentError, Option } from "commander";
import { ALGORITHMS } from "../../../core/learning/kinds/network/trainers/catalog";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { numberFrom, repeated, wholeNumberFrom } from "../arguments";

/** Lists of columns are still text here: only the table can tell a comma in a name from one between names. */
export interface TrainingFlags extends Omit<
  TrainingSettings,
  "targets" | "labels" | "ignore" | "use"
> {
  target?: string[];
  labels?: string[];
  ignore?: string[];
  use?: string[];
  test?: string;
  from?: string;
  search?: number;
  stream?: boolean;
  threads?: number;
  out?: string;
}

function numberWithin(isFit: (value: number) => boolean, wanted: string): (text: string) => number {
  return (text) => {
    const value = numberFrom()(text);
    if (isFit(value)) return value;
    throw new InvalidArgumentError(`Give a number ${wanted}.`);
  };
}

const positive = numberWithin((value) => value > 0, "above 0");
const below = (limit: number): ((text: string) => number) =>
  numberWithin((value) => value >= 0 && value < limit, `from 0 to below ${limit}`);

const layers = (text: string): number[] =>
  text === "0" ? [] : text.split(",").map((units) => wholeNumberFrom(1)(units));

export function addTrainingFlags(command: Command): Command {
  const parsed = <Value>(
    flags: string,
    help: string,
    parse: (text: string, earlier: Value) => Value,
  ): Option => new Option(flags, help).argParser(parse);
  const choice = (flags: string, help: string, ...choices: string[]): Option =>
    new Option(flags, help).choices(choices);
  const groups = {
    "What to learn:": [
      parsed("--target <COL,COL>", "the columns to predict", repeated).conflicts("labels"),
      parsed(
        "--labels <FILE.xml|COL,COL>",
        "yes-or-no columns, of which a row may have several",
        repeated,
      ),
      parsed("--ignore <COL,COL>", "columns to leave out", repeated),
      parsed("--use <COL,COL>", "columns to keep although they would be ignored", repeated),
      choice(
        "--task <task>",
        "overrule the task that the target suggests",
        "classification",
        "regression",
      ),
      new Option("--balance", "weight classes inversely to their size"),
      new Option("--positive <class>", "the class that the cut-off applies to"),
      parsed("--cutoff <p>", "predict the positive class from this score on", numberFrom(0, 1)),
      new Option("--out <model>", "write the model to this file"),
    ],
    "How to judge it:": [
      parsed(
        "--holdout <share>",
        "rows to hold out (default: 0.2; 0 for none)",
        below(1),
      ).conflicts(["folds", "test"]),
      parsed(
        "--folds <k>",
        "cross-validate, and save a model of all rows",
        wholeNumberFrom(2),
      ).conflicts("test"),
      new Option("--test <data>", "judge on another file"),
      choice("--split <split>", "ordered holds out the last rows", "random", "ordered"),
    ],
    "How to train:": [
      choice("--algorithm <name>", "default: bpmll for labels, otherwise adam", ...ALGORITHMS),
      parsed("--hidden <16,8>", "the units of each hidden layer; 0 for none", layers),
      choice("--activation <name>", "of the hidden units", "relu", "tanh", "logistic"),
      parsed("--epochs <n>", "the most passes over the rows", wholeNumberFrom(1)),
      parsed("--rate <x>", "the learning rate", positive),
      parsed("--momentum <x>", "for adam, its first moment's decay", below(1)),
      parsed("--decay <x>", "weight decay", numberFrom(0)),
      parsed("--batch <n>", "rows in each step of adam", wholeNumberFrom(1)),
      parsed(
        "--patience <n>",
        "epochs without gain before stopping; 0 never stops early",
        wholeNumberFrom(0),
      ),
      parsed("--tolerance <x>", "backprop ignores errors this small, such as 0.1", below(0.5)),
      parsed(
        "--search <seconds>",
        "first spend this long finding good settings",
        positive,
      ).conflicts("from"),
      new Option("--stream", "hold only a sample in memory, as is done for a huge file"),
      new Option("--from <model>", "go on training this model"),
      parsed("--seed <n>", "default: 1", wholeNumberFrom(Number.MIN_SAFE_INTEGER)),
      parsed("--threads <n>", "default: every core", wholeNumberFrom(1, 256)),
    ],
  };
  for (const [heading, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(heading));
  }
  return command;
}

/** Splits lists at commas, except within the names of `columns`. */
export function columnList(
  lists: string[] | undefined,
  columns: ReadonlySet<string>,
): string[] | undefined {
  return lists?.flatMap((list) => {
    const parts = list.split(",");
    const names: string[] = [];
    while (parts.length > 0) {
      const last = parts.findLastIndex((_, end) => columns.has(parts.slice(0, end + 1).join(",")));
      const name = parts.splice(0, Math.max(1, last + 1)).join(",");
      names.push(last < 0 ? name.trim() : name);
    }
    return names;
  });
}
