import { claimName, countOf, notice, placed, ReckonError } from "../base";
import { ColumnBuilder, columnFromValues, type Table } from "../data";
import { type ReadyModel, scoreNames } from "../learning";
import type {
  Compiled,
  Environment,
  Extensions,
  Host,
  Ruleset,
  RunNotice,
  RunOptions,
  RunResult,
} from "../rules";
import {
  compileRuleset,
  findClass,
  loadRuleset,
  noticeOf,
  refusalsOf,
  refuseErrors,
  reviewRuleset,
  RuleRun,
  toJson,
} from "../rules";

/** A ruleset, as text or XML, and what it may refer to by name. */
export interface RulesSetup {
  source: string;
  file?: string;
  models?: ReadonlyMap<string, ReadyModel>;
  tables?: ReadonlyMap<string, Table>;
  plugins?: Extensions;
}

export interface RunRequest
  extends
    RulesSetup,
    RunOptions,
    Pick<Host, "seed" | "maxSteps" | "ask" | "print" | "pulse" | "probe"> {}

export interface PreparedRules {
  ruleset: Ruleset;
  compiled: Compiled;
  host: Host;
}

const MOST_STATIC_WARNINGS = 20;

function mapValues<From, To>(
  map: ReadonlyMap<string, From> | undefined,
  change: (value: From) => To,
): Map<string, To> {
  return new Map([...(map ?? [])].map(([name, value]) => [name, change(value)]));
}

/**
 * Reads and checks a ruleset. Throws a `ReckonError` that lists its errors. Given a list, it makes
 * the static checks too, and adds every warning to that.
 */
export function readRules(setup: RulesSetup, warnings?: RunNotice[]): Ruleset {
  const { source, file } = setup;
  if (!warnings) return loadRuleset(source, { file, ...environmentOf(setup) });
  const { ruleset, problems } = reviewRuleset(source, environmentOf(setup));
  refuseErrors(problems, file);
  const alone = { rows: [], rowCount: 0 };
  for (const problem of problems.slice(0, MOST_STATIC_WARNINGS))
    warnings.push({ ...noticeOf(problem), ...alone });
  const more = problems.length - MOST_STATIC_WARNINGS;
  if (more > 0) {
    const message = `Checking the ruleset lists ${countOf(more, "more warning")}.`;
    warnings.push({ ...notice("left-out", message), ...alone });
  }
  return ruleset;
}

/** What the checker needs to know of a setup. */
export function environmentOf({
  models,
  tables,
  plugins,
}: Omit<RulesSetup, "source">): Environment {
  const describeModel = ({
    model,
    predictor,
  }: ReadyModel): { columns: string[]; classes: string[] } => ({
    columns: predictor.columns,
    classes: scoreNames(model.output),
  });
  // With none given, the run reports a missing one, and can say how to give it.
  return {
    engines: [...(plugins?.engines.keys() ?? [])],
    refusals: plugins && ((ruleset) => refusalsOf(ruleset, plugins)),
    models: models?.size ? mapValues(models, describeModel) : undefined,
    tables: tables?.size
      ? mapValues(tables, ({ columns }) => ({ columns: columns.map(({ name }) => name) }))
      : undefined,
  };
}

/** Compiles a ruleset, for the debugger if the request has a probe. It can serve many runs. */
export function prepareRules(request: RunRequest, ruleset = readRules(request)): PreparedRules {
  const { plugins, tables, seed, maxSteps, ask, print, pulse, probe } = request;
  const models = mapValues(request.models, ({ predictor }) => predictor);
  const host = { ...plugins, models, tables, seed, maxSteps, ask, print, pulse, probe };
  try {
    const refusal = plugins && refusalsOf(ruleset, plugins).at(0);
    if (refusal) throw new ReckonError(refusal.message, { line: refusal.rule.line });
    const options = { debug: probe !== undefined, engines: plugins?.engines };
    return { ruleset, compiled: compileRuleset(ruleset, options), host };
  } catch (error) {
    throw placed(error, { file: request.file });
  }
}

/** A run that has not begun, for a caller that steps through it or inspects it after an error. */
export function openRun(request: RunRequest, { compiled, host } = prepareRules(request)): RuleRun {
  return new RuleRun(compiled, host, request);
}

/** Runs a ruleset once, or once for each row. `onRow` hears how many rows are done. */
export function runRules(request: RunRequest, onRow?: (done: number) => void): RunResult {
  return openRun(request).all(onRow);
}

/** Called after each row, whose outputs are then still in the run. */
type OnRow = (done: number) => void;

/**
 * Starts `run`, takes it through `blocks`, and gives each with its outputs beside it. An output
 * named like a column gets a suffix. There must be a block, if only an empty one. `finish` is
 * left to the caller.
 */
export async function* runBlocks(
  run: RuleRun,
  blocks: AsyncIterable<Table> | Iterable<Table>,
  onRow?: OnRow,
): AsyncGenerator<Table> {
  let isStarted = false;
  for await (const block of blocks) {
    run.continueWith(block);
    if (!isStarted) run.start();
    isStarted = true;
    yield runBlock(run, block, onRow);
  }
}

function runBlock(run: RuleRun, block: Table, onRow?: OnRow): Table {
  const { rowCount } = block;
  const { outputs, variables } = run.instance.runtime.outline;
  const builders = outputs.map(() => new ColumnBuilder(rowCount));
  const first = block.source?.first ?? 0;
  for (let row = 0; row < rowCount; row++) {
    run.skim(row);
    const values = run.instance.runtime.variables;
    for (let at = 0; at < outputs.length; at++) {
      const value = values[outputs[at]];
      const isObject = typeof value === "object" && value !== null;
      builders[at].add(isObject ? run.placed(() => toJson(value), first + row) : toJson(value));
    }
    onRow?.(first + row + 1);
  }
  if (rowCount > 0) run.takeOutputs();
  const taken = new Set(block.columns.map(({ name }) => name));
  const added = outputs.map((output, at) =>
    builders[at].finish(claimName(variables[output].name, taken)),
  );
  return { rowCount, columns: [...block.columns, ...added] };
}

/** The facts of a class as they stand, oldest first. */
export function factsTable(run: RuleRun, className: string): Table {
  const { outline, memory } = run.instance.runtime;
  const { index, fields } = findClass(outline, className);
  const facts = memory.instances(index);
  const columns = fields.map(({ name }, field) => {
    const values = facts.map((fact) => toJson(fact[`f${field}`]));
    return columnFromValues(name, values);
  });
  return { rowCount: facts.length, columns };
}
