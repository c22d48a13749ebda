import { type Command, InvalidArgumentError, Option } from "commander";
import type { Setting, TrainingSettings } from "../../../core/learning";
import { allAlgorithms, kindSettings } from "../../../core/learning";
import { numberFrom, repeated, wholeNumberFrom } from "../arguments";

/** Lists of columns are still text here: only the table can tell a comma in a name from one between names. */
export interface TrainingFlags extends Omit<
  TrainingSettings,
  "targets" | "labels" | "ignore" | "use" | "costs"
> {
  target?: string[];
  labels?: string[];
  ignore?: string[];
  use?: string[];
  cost?: string[];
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
const share = numberWithin((value) => value >= 0 && value < 1, "from 0 to below 1");

/** The flag for a setting of a kind of model. */
function settingFlag([name, { label, hint, takes, only, schema }]: [string, Setting]): Option {
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const help = `${label}${only ? `, for ${only}` : ""}: ${hint.slice(0, -1)}`.toLowerCase();
  if (typeof takes !== "string") return new Option(`${flag} <name>`, help).choices(takes);
  const value = { whole: "<n>", number: "<x>", sizes: "<n,n>" }[takes];
  return new Option(`${flag} ${value}`, help).argParser((text) => {
    const numbers = (takes === "sizes" ? text.split(",") : [text]).map(numberFrom());
    const { data, error } = schema.safeParse(
      takes !== "sizes" ? numbers[0] : text === "0" ? [] : numbers,
    );
    if (error) throw new InvalidArgumentError(`${error.issues[0].message}.`);
    return data;
  });
}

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
      parsed("--target <col,col>", "the columns to predict", repeated).conflicts("labels"),
      parsed(
        "--labels <file.xml|col,col>",
        "yes-or-no columns, of which a row may have several",
        repeated,
      ),
      parsed("--ignore <col,col>", "columns to leave out", repeated),
      parsed("--use <col,col>", "columns to keep although they would be ignored", repeated),
      choice(
        "--task <task>",
        "overrule the task that the target suggests",
        "classification",
        "regression",
      ),
      new Option("--balance", "weight classes inversely to their size"),
      new Option("--positive <class>", "the class that the cut-off applies to"),
      parsed("--cutoff <p>", "predict the positive class from this score on", numberFrom(0, 1)),
      parsed(
        "--cost <actual:predicted=n>",
        "what a mistake costs (default: 1); may repeat",
        repeated,
      ).conflicts("cutoff"),
      new Option("--out <model>", "write the model to this file"),
    ],
    "How to judge it:": [
      parsed("--holdout <share>", "rows to hold out (default: 0.2; 0 for none)", share).conflicts([
        "folds",
        "test",
      ]),
      parsed(
        "--folds <k>",
        "cross-validate, and save a model of all rows",
        wholeNumberFrom(2),
      ).conflicts("test"),
      new Option("--test <data>", "judge on another file"),
      choice(
        "--split <split>",
        "ordered holds out the last rows (default: as the rows call for)",
        "random",
        "ordered",
      ),
      new Option("--group <col>", "keep the rows of one customer or device on one side"),
      new Option("--no-group", "do not look for such a column"),
      parsed("--by <col,col>", "break the figures down by these columns", repeated),
    ],
    "How to train:": [
      choice(
        "--algorithm <name>",
        "default: bpmll for labels, otherwise auto, the best or a blend of linear, trees and adam",
        ...allAlgorithms(),
      ),
      ...kindSettings().map(settingFlag),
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
