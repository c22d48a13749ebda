import { checkChoice, refuseUnknown, type WithWarnings, withWarnings } from "../../core/base";
import type { Table } from "../../core/data";
import { upbringingIn } from "../../core/learning";
import type { BacktestQuestion, BacktestSummary, RowChoice } from "../../core/usecases";
import { backtestRules, reportBacktest, type UpbringingOf } from "../../core/usecases";
import { withThreads } from "../threads/trainingThreads";
import { checkedData, type Data, toTable } from "./arguments";
import { type RulesOptions, setupOf, type StartOptions } from "./rules";

export interface BacktestOptions
  extends BacktestQuestion, Omit<RulesOptions, "file">, Omit<StartOptions, "dump" | "ask"> {
  /** By model, the table that it learnt from. The default is the backtest's own. */
  learntFrom?: Record<string, Data>;
  /** False gives a model's own scores even for the rows that it learnt from. */
  outOfFold?: boolean;
}

export interface BacktestResult extends WithWarnings<BacktestSummary> {
  /** The numbers of the rows behind a count, such as `{ before: "refer", after: "accept" }`. */
  rowsOf(choice?: RowChoice): number[];
  /** Those rows, or all, with both answers beside them. */
  table(choice?: RowChoice): Table;
  /** One HTML page. The names are what it calls the versions and the rows. */
  report(names?: { before?: string; after?: string; data?: string }): string;
}

const OPTIONS = [
  ...["output", "outcome", "positive", "costs", "by", "learntFrom", "outOfFold"],
  ...[
    "models",
    "tables",
    "functions",
    "engines",
    "set",
    "facts",
    "now",
    "time",
    "fresh",
    "seed",
    "maxSteps",
  ],
];
const CHOICES = ["changed", "before", "after", "move", "group", "rule", "failure"];
const NAMES = { before: "the old version", after: "the new version", data: "the rows" };

/** Runs two versions of a ruleset, as text or XML, over the same rows, and says who moves. */
export async function backtest(
  before: string,
  after: string,
  data: Data,
  options: BacktestOptions = {},
): Promise<BacktestResult> {
  refuseUnknown(options, OPTIONS);
  const { models, tables, functions, engines, now, time, fresh, seed, maxSteps } = options;
  const rows = toTable(data);
  const learntFrom = new Map(Object.entries(options.learntFrom ?? {}));
  for (const name of learntFrom.keys()) checkChoice(name, Object.keys(models ?? {}), "model");
  const facts = Object.entries(options.facts ?? {}).map(
    ([name, each]) => [name, checkedData(each)] as const,
  );
  const [old, later] = [
    setupOf(before, { file: NAMES.before, models, tables, functions, engines }),
    setupOf(after, { file: NAMES.after, models, tables, functions, engines }),
  ].map((setup) => ({
    ...setup,
    rows,
    facts,
    now,
    time,
    fresh,
    seed,
    maxSteps,
    set: { ...options.set },
  }));
  const upbringingOf: UpbringingOf = (name, model) =>
    upbringingIn(model, toTable(learntFrom.get(name) ?? rows));
  const { output, outcome, positive, costs, by, outOfFold = true } = options;
  const question = { output, outcome, positive, costs, by };
  const found = await withThreads(undefined, (threads) =>
    backtestRules(
      {
        before: old,
        after: later,
        ...question,
        upbringingOf: outOfFold ? upbringingOf : undefined,
      },
      { threads },
    ),
  );
  const checked = (choice: RowChoice = {}): RowChoice => (refuseUnknown(choice, CHOICES), choice);
  return {
    ...withWarnings(found.summary),
    rowsOf: (choice) => Array.from(found.rowsOf(checked(choice))),
    table: (choice) => found.table(rows, checked(choice)),
    report: (names) => reportBacktest(found.summary, { ...NAMES, ...names }),
  };
}
