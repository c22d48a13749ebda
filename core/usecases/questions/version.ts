// One ruleset as a question sees it: something to run on any row, and formulas if it has them.
import { type Notice, ReckonError, toNotice } from "../../base";
import type { Clock, Example, Expression, Flattened, Outputs } from "../../rules";
import type { RuleRun, Ruleset, RunResult, Runtime, Value, Variable } from "../../rules";
import {
  compileEvaluator,
  CoverageTally,
  flatten,
  inDomain,
  machineClock,
  readAs,
  readClock,
  toJson,
} from "../../rules";
import { openRun, prepareRules, readRules, type RunRequest } from "../runRules";
import { Nearness } from "./search/nearness";

/** A run on one row, from the state after `init` and the facts. */
export interface Trial {
  inputs: Example;
  /** None, if it failed. */
  outputs: Outputs;
  error?: Notice;
  /** By its `else` too. */
  fired(rule: number): boolean;
  /** Whether a condition is true at the end. */
  holds(condition: Expression): boolean;
  /** Slow. */
  result(): RunResult;
}

type Evaluator = ReturnType<typeof compileEvaluator>;

interface VersionOptions {
  /** The variables whose values goals will ask about. */
  outputs?: readonly string[];
  /** For the runs, if the request fixes none. A proof holds for any time. */
  clock?: Clock;
}

/** Errors that are the request's fault, whatever the row. */
const SETUP_FAULTS = ["unknown-model", "unknown-table"];

export class Version {
  /** The inputs, the other variables that are set, and those for which Backward would ask. */
  readonly inputs: Variable[];
  /** Judges the latest `run`. */
  readonly nearness: Nearness;
  private readonly request: RunRequest;
  readonly prepared;
  /** Serves every run of a ruleset that remembers nothing. Otherwise it mirrors the latest. */
  private readonly standing: RuleRun;
  private readonly isReusable: boolean;
  private readonly firedAtStart: Float64Array;
  private readonly evaluators = new WeakMap<Runtime, Map<Expression, Evaluator>>();
  private latest: Runtime;
  private lowered: Flattened | undefined;

  constructor(
    readonly given: RunRequest,
    readonly ruleset: Ruleset = readRules(given),
    /** The conditions that goals will ask about at the end of a run. */
    readonly ends: readonly Expression[] = [],
    private readonly options: VersionOptions = {},
  ) {
    const locals: Value[] = [];
    // Only a probe can tell the values of parameters and locals.
    const probe = ruleset.locals.some(({ role }) => role !== "binding")
      ? {
          ...new CoverageTally(ruleset).probe(),
          local: (at: number, value: unknown) => void (locals[at] = value as Value),
        }
      : undefined;
    const now = given.now ?? options.clock ?? machineClock();
    const quiet = { ask: undefined, print: () => undefined, probe };
    this.request = { ...given, ...quiet, now, rows: undefined, time: undefined };
    this.prepared = prepareRules(this.request, ruleset);
    this.standing = openRun(this.request, this.prepared);
    this.standing.start();
    const { instance } = this.standing;
    this.latest = instance.runtime;
    this.firedAtStart = instance.runtime.fired.slice();
    this.isReusable = this.standing.rowsAreIndependent && !instance.hasBlock("quitAll");
    const set = ruleset.variables.filter(({ name }) => Object.hasOwn(given.set ?? {}, name));
    const listed = ruleset.inputs.map((input) => ruleset.variables[input]);
    this.inputs = [...new Set([...listed, ...set, ...askedVariables(ruleset)])];
    this.nearness = new Nearness(ruleset, {
      locals,
      factsOf: (type) => this.latest.memory.instances(type),
      evaluate: (expression, used) =>
        this.evaluator(instance.runtime, expression, used)(...used.map((at) => locals[at] ?? null)),
    });
  }

  get flattened(): Flattened {
    const { ruleset, ends, given } = this;
    const { outputs = [] } = this.options;
    const { models, tables } = this.prepared.host;
    const now = given.now === undefined ? undefined : readClock(given.now).wall;
    const inputs = this.inputs.map(({ index }) => index);
    return (this.lowered ??= flatten(
      { ...ruleset, inputs },
      { models, tables, now, outputs, ends },
    ));
  }

  /** A value as the input holds it. Throws if the input refuses it. */
  read(input: Variable, value: unknown): Example[string] {
    return toJson(inDomain(readAs(value, input, this.standing.instance.runtime), input));
  }

  /** What an input holds if it is not set. */
  initialOf({ index }: Variable): Example[string] {
    return toJson(this.standing.instance.runtime.program.initials[index]?.() ?? null);
  }

  /** A quick run. What it gives holds only until the next. */
  run(inputs: Example): Trial {
    this.nearness.forget();
    const trial = this.isReusable ? this.runAgain(inputs) : this.confirm(inputs);
    const { variables } = this.standing.instance.runtime;
    if (!this.isReusable) this.latest.variables.forEach((value, at) => (variables[at] = value));
    return trial;
  }

  /** The run that a user would make with these inputs set. */
  confirm(inputs: Example): Trial {
    let run: RuleRun | undefined;
    const atEnd = new Map<Expression, boolean>();
    const trial = this.attempt(inputs, () => {
      run = openRun({ ...this.request, set: this.ownOf(inputs) }, this.prepared);
      run.start();
      const outputs = run.cycle();
      const { instance } = run;
      if (instance.hasBlock("quitAll"))
        for (const end of this.ends) atEnd.set(end, this.isTrue(instance.runtime, end));
      run.placed(() => instance.quit());
      return outputs;
    });
    const { runtime } = (run ?? this.standing).instance;
    this.latest = runtime;
    return {
      ...trial,
      fired: (rule) => run !== undefined && runtime.fired[rule] > 0,
      holds: (condition) => atEnd.get(condition) ?? this.isTrue(runtime, condition),
      result: () => (run ?? this.standing).result(),
    };
  }

  private runAgain(inputs: Example): Trial {
    const { standing } = this;
    const { instance } = standing;
    const { runtime } = instance;
    const trial = this.attempt(inputs, () =>
      standing.placed(() => {
        const read = (input: Variable): [number, Value][] =>
          Object.hasOwn(inputs, input.name)
            ? [[input.index, readAs(inputs[input.name], input, runtime)]]
            : [];
        instance.cycle(this.inputs.flatMap(read));
        return instance.outputs();
      }),
    );
    return {
      ...trial,
      fired: (rule) =>
        runtime.fired[rule] > runtime.firedBefore[rule] || this.firedAtStart[rule] > 0,
      holds: (condition) => this.isTrue(runtime, condition),
      result: () => this.confirm(inputs).result(),
    };
  }

  private ownOf(inputs: Example): Example {
    const own = this.inputs.filter(({ name }) => Object.hasOwn(inputs, name));
    return Object.fromEntries(own.map(({ name }) => [name, inputs[name]]));
  }

  private attempt(
    inputs: Example,
    work: () => Outputs,
  ): Pick<Trial, "inputs" | "outputs" | "error"> {
    try {
      return { inputs, outputs: work() };
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      const notice = toNotice(error);
      if (SETUP_FAULTS.includes(notice.code)) throw error;
      return { inputs, outputs: {}, error: notice };
    }
  }

  private isTrue(runtime: Runtime, condition: Expression): boolean {
    try {
      return this.evaluator(runtime, condition, [])() === true;
    } catch (error) {
      if (error instanceof ReckonError) return false;
      throw error;
    }
  }

  private evaluator(
    runtime: Runtime,
    expression: Expression,
    locals: readonly number[],
  ): Evaluator {
    const made = this.evaluators.get(runtime) ?? new Map<Expression, Evaluator>();
    this.evaluators.set(runtime, made);
    if (!made.has(expression))
      made.set(expression, compileEvaluator(runtime, this.ruleset, expression, locals));
    return made.get(expression)!;
  }
}

/** Those that a Backward block reads, that nothing gives a value, and that need not be listed as inputs. */
function askedVariables({ blocks, variables }: Ruleset): Variable[] {
  const written = new Set(blocks.flatMap(({ writes }) => writes));
  return blocks
    .flatMap(({ engine, reads }) => (engine === "Backward" ? reads : []))
    .map((index) => variables[index])
    .filter((variable) => !written.has(variable.index) && !variable.static && !variable.initial);
}
