import type { Notice, WithWarnings } from "../../core/base";
import { asOptions, ReckonError, refuseUnknown, withWarnings } from "../../core/base";
import { type Model, readyModel } from "../../core/learning";
import {
  controlsOf,
  type DebugSession,
  type Extensions,
  formatRules as formatSource,
  gatherPlugins,
  type HostFunction,
  listRules,
  type Outputs,
  type Question,
  type RowObject,
  type RuleListing,
  type RuleRun,
  type RunControls,
  type RunNotice,
  type RunResult as BareResult,
  type Why,
  type WhyNot,
  withChecks,
} from "../../core/rules";
import {
  checkRules as checkSource,
  type DebugRequest,
  environmentOf,
  explainRules,
  exportRules,
  openRun,
  prepareRules,
  readRules,
  reportRules,
  type RulesSetup,
  startDebugSession,
  testRules,
  type WordedProblem,
  type WordedTestReport,
  wordFailures,
} from "../../core/usecases";
import { checkedData, checkedModel, checkedText, type Data, toTable } from "./arguments";

/** Everything outside itself that a ruleset may use. */
export interface RulesOptions {
  /** The ruleset's name in errors. */
  file?: string;
  /** What `new Model("NAME")` means. */
  models?: Record<string, Model>;
  /** What `new Table("NAME")` means. */
  tables?: Record<string, Data>;
  /** The functions that the ruleset declares. They get and return JSON values, at once. */
  functions?: Record<string, HostFunction>;
  /** Engines, as a plug-in exports them. */
  engines?: Record<string, object>;
}

/** What is fixed for a whole run. */
export interface StartOptions {
  /** Inputs for every cycle, by name. */
  set?: object;
  /** Facts by class, asserted after `init`. */
  facts?: Record<string, Data>;
  /** Classes whose facts the result lists. */
  dump?: string | readonly string[];
  /** The clock. The default is the machine's. */
  now?: string | Date;
  /** The input that the clock follows instead. */
  time?: string;
  /** Starts each cycle from the state after `init` and the facts. */
  fresh?: boolean;
  seed?: number;
  /** The limit for one cycle. The default is 10 million. */
  maxSteps?: number;
  /** Answers what a Backward block asks. Null means "I don't know". */
  ask?(question: Question): unknown;
  /** Gets each printed line at once, in place of the result's `printed`, which keeps only so many. */
  print?(line: string): void;
}

export interface RunOptions extends StartOptions {
  /** One cycle for each row, with inputs by column name. */
  rows?: Data;
}

export interface ExplainOptions extends Omit<RunOptions, "print"> {
  /** The row of `rows` to ask about, from 0. The default is the last. */
  row?: number;
}

export type RunResult = WithWarnings<BareResult>;
type Noticed<Result> = WithWarnings<Result & { notices: Notice[] }>;

export interface StartedRules extends RunControls {
  cycle(inputs?: object): Outputs;
  finish(): RunResult;
}

/** A checked and compiled ruleset. Each call starts afresh. */
export interface Rules {
  run(options?: RunOptions): RunResult;
  /** A run that keeps its state while inputs arrive one set at a time. */
  start(options?: StartOptions): StartedRules;
  /** Each rule and template, with what it reads and writes. */
  list(): RuleListing;
  /** Why the rule with this label did or did not fire. */
  whyNot(label: string, options?: ExplainOptions): Noticed<WhyNot>;
  /** Where a variable's value came from, down to the inputs. */
  why(variable: string, options?: ExplainOptions): Noticed<Why>;
  /** Records a run, and gives a cursor that moves through it in both directions. */
  debug(options?: ExplainOptions): DebugSession;
  /** Runs each case afresh: a table with a case in each row, or `{ set, facts, expect }` objects. */
  test(cases: Data, options?: Pick<StartOptions, CaseOption>): WithWarnings<WordedTestReport>;
  /** One HTML page about the rules, and about a run and test cases if they are given. */
  report(options?: { run?: RunOptions; cases?: Data }): Noticed<{ page: string }>;
  /** The text of one ES module without imports, with the models and tables in it. */
  toModule(): string;
}

type CaseOption = "set" | "facts" | "now" | "seed" | "maxSteps";

const CASE_OPTIONS: CaseOption[] = ["set", "facts", "now", "seed", "maxSteps"];
const START_OPTIONS = [...CASE_OPTIONS, "dump", "time", "fresh", "ask"];
const RUN_OPTIONS = [...START_OPTIONS, "rows"];
const EXPLAIN_OPTIONS = [...RUN_OPTIONS, "row"];

function eachValue<From, To>(
  record: Record<string, From> = {},
  change: (value: From) => To,
): [string, To][] {
  return Object.entries(record).map(([name, value]) => [name, change(value)]);
}

export function pluginsOf({ functions = {}, engines }: RulesOptions): Extensions {
  return gatherPlugins([["The options", { functions, engines }]]);
}

export function setupOf(source: string, options: RulesOptions): RulesSetup {
  refuseUnknown(options, ["file", "models", "tables", "functions", "engines"]);
  const { file, models, tables } = options;
  return {
    source: checkedText(source, "A ruleset"),
    file,
    models: new Map(eachValue(models, (model) => readyModel(checkedModel(model)))),
    tables: new Map(eachValue(tables, toTable)),
    plugins: pluginsOf(options),
  };
}

/** Reads a ruleset in text or XML. Throws a `ReckonError` that lists its errors. */
export function compileRules(source: string, options: RulesOptions = {}): Rules {
  const setup = setupOf(source, options);
  const warnings: RunNotice[] = [];
  const prepared = prepareRules(setup, readRules(setup, warnings));

  function requestOf(given: ExplainOptions, known: string[]): DebugRequest {
    refuseUnknown(given, known);
    return {
      ...setup,
      ...given,
      set: given.set as RowObject | undefined,
      facts: eachValue(given.facts, checkedData),
      rows: given.rows && checkedData(given.rows),
      dump: [given.dump ?? []].flat(),
    };
  }

  function open(request: DebugRequest & Pick<StartOptions, "print">): RuleRun {
    const { seed, maxSteps, ask, print } = request;
    return openRun(request, {
      ...prepared,
      host: { ...prepared.host, seed, maxSteps, ask, print },
    });
  }

  function explain<Answer extends Why | WhyNot>(
    question: { rule: string } | { variable: string },
    given: ExplainOptions = {},
  ): Noticed<Answer> {
    const request = requestOf(given, EXPLAIN_OPTIONS);
    const { answer, error, notices } = explainRules(request, question, prepared.ruleset);
    if (error) throw ReckonError.from(error);
    return withWarnings({ ...(answer as Answer), notices });
  }

  return {
    run: (given = {}) =>
      withWarnings(withChecks(open(requestOf(given, [...RUN_OPTIONS, "print"])).all(), warnings)),
    start(given = {}) {
      const run = open(requestOf(given, [...START_OPTIONS, "print"]));
      run.start();
      return {
        ...controlsOf(run),
        cycle: (inputs = {}) => run.answer(inputs as RowObject),
        finish: () => withWarnings(withChecks(run.finish(), warnings)),
      };
    },
    list: () => listRules(prepared.ruleset),
    whyNot: (rule, given) => explain<WhyNot>({ rule }, given),
    why: (variable, given) => explain<Why>({ variable }, given),
    debug: (given = {}) => startDebugSession(requestOf(given, EXPLAIN_OPTIONS)),
    test(cases, given = {}) {
      const request = { ...requestOf(given, CASE_OPTIONS), cases: checkedData(cases) };
      return withWarnings(wordFailures(testRules(request, undefined, prepared.ruleset), asOptions));
    },
    report(given = {}) {
      refuseUnknown(given, ["run", "cases"]);
      const report = reportRules(setup, {
        run: given.run && requestOf(given.run, RUN_OPTIONS),
        tests: given.cases && { ...setup, cases: checkedData(given.cases) },
      });
      return withWarnings(report);
    },
    toModule: () => exportRules(setup).module,
  };
}

/** Every error and warning of a ruleset, in written order. */
export function checkRules(source: string, options: RulesOptions = {}): WordedProblem[] {
  return checkSource(source, environmentOf(setupOf(source, options)));
}

/** A ruleset in either form, as tidy text or as XML. */
export function formatRules(source: string, form: "text" | "xml" = "text"): string {
  return formatSource(checkedText(source, "A ruleset"), form);
}
