// Runs rows through a ruleset, as it is or with one mutation, and tells what happened at each site.
import { ReckonError } from "../../../base";
import type { Planner } from "../../compiler/compiler";
import type { Rule } from "../../language/checked";
import { compileRuleset } from "../../run/compile";
import type { RowObject } from "../../run/rows";
import { RuleRun, type RunOptions } from "../../run/ruleRun";
import type { Host } from "../../runtime/host";
import { type Json, toJson } from "../../runtime/outside";
import type { Compiled } from "../../runtime/program";
import { sameValue, type Value } from "../../runtime/values";
import { ownCondition, type MutationSite, type Sites } from "./sites";
import { TracingCompiler } from "./tracingCompiler";

export type Mutation =
  | { site: MutationSite; alter(value: Value, left: Value, right: Value): Value }
  | { rule: Rule; priority: number };

/** Tests whose values are wanted even if the run does not make them, as they stand in a rule's turn. */
export interface Lookout {
  tests: readonly MutationSite[];
  rule?: Rule;
}

/** The latest value of each site, and of its operands, by index. */
export class Trace {
  readonly values: Value[];
  readonly lefts: Value[];
  readonly rights: Value[];
  readonly fired: Float64Array;
  /** All that a case can expect. None if the run failed. */
  outcome: Json[] | undefined;
  /** The mutation made a difference where it stands. */
  isAltered = false;
  private readonly marks: Int32Array;
  /** Marks a site that was watched. One more marks a site that was reached. */
  private stamp = 0;

  constructor({ all, ruleset }: Sites) {
    [this.values, this.lefts, this.rights] = [0, 1, 2].map(() => all.map((): Value => null));
    this.marks = new Int32Array(all.length);
    this.fired = new Float64Array(ruleset.rules.length);
  }

  /** The sites that the run reached. */
  get path(): number[] {
    const path: number[] = [];
    for (let site = 0; site < this.marks.length; site++) if (this.reached(site)) path.push(site);
    return path;
  }

  reached(site: number): boolean {
    return this.marks[site] > this.stamp;
  }

  knows(site: number): boolean {
    return this.marks[site] >= this.stamp;
  }

  clear(): void {
    this.stamp += 2;
    this.outcome = undefined;
    this.isAltered = false;
  }

  note(site: number, value: Value, left: Value, right: Value, isReached: boolean): void {
    this.marks[site] = isReached ? this.stamp + 1 : this.stamp;
    this.values[site] = value;
    this.lefts[site] = left;
    this.rights[site] = right;
  }
}

type Tracer = (site: number, value: Value, left: Value, right: Value) => Value;

interface Machine {
  run: RuleRun;
  peeks: (() => Value)[];
  /** What happened before its first cycle. */
  start: Pick<Trace, "isAltered" | "fired"> & {
    notes: [site: number, value: Value, left: Value, right: Value][];
    printed: string[];
  };
}

interface RunnerOptions extends Pick<RunOptions, "facts" | "now"> {
  engines?: ReadonlyMap<string, Planner>;
  /** No cycle can affect a later one, so that one start serves many rows. */
  isReusable: boolean;
}

/** A mutant may loop for ever, so runs get only so many times the steps that the first took. */
const [STEPS_FACTOR, SPARE_STEPS] = [20, 100_000];

const NOWHERE = -2;

export class MutantRunner {
  /** Grows with the time spent, but is the same on every machine. */
  work = 0;
  /** Generated code fills it. */
  peeks: Machine["peeks"] = [];
  /**
   * Generated code calls it at each site. As it varies, the JIT does not copy it into every rule,
   * which would take as long as the runs do.
   */
  at!: Tracer;
  private readonly compiled: Compiled;
  private readonly host: Host & { tracer: MutantRunner };
  private readonly traces: [plain: Trace, mutated: Trace];
  /** By site: the block of the rule whose whole condition it is, or else -1. */
  private readonly blockOf: Int32Array;
  /** The sites that are reached before the first cycle. */
  private readonly early: Set<number> = new Set();
  private usual: Machine | undefined;
  private restarted: { mutation: Mutation; machine: Machine } | undefined;
  private machine: Machine | undefined;
  private trace: Trace;
  private altering: Extract<Mutation, { site: MutationSite }> | undefined;
  private watch: Lookout | undefined;
  /** Where a run has more to do than to take a note. */
  private alteredSite = NOWHERE;
  private watchedSite = NOWHERE;
  private awaitedBlock = NOWHERE;
  private hasPeeked = false;
  private printed: string[] = [];

  constructor(
    readonly sites: Sites,
    host: Host,
    private readonly options: RunnerOptions,
    firstRow: RowObject,
  ) {
    const { ruleset, all } = sites;
    const { engines } = options;
    this.compiled = compileRuleset(ruleset, { engines, compiler: new TracingCompiler(sites) });
    this.host = { ...host, tracer: this, print: (line) => void this.printed.push(line) };
    this.traces = [new Trace(sites), new Trace(sites)];
    this.trace = this.traces[0];
    this.blockOf = Int32Array.from(all, ({ rule, expression }) =>
      rule && ownCondition(rule) === expression ? rule.block : -1,
    );
    const { outcome } = this.run(firstRow);
    const { maxSteps = Infinity, budget = 0 } = this.machine?.run.instance.runtime ?? {};
    const used = outcome ? maxSteps - budget : 0;
    this.host.maxSteps = Math.min(maxSteps, SPARE_STEPS + STEPS_FACTOR * used);
    this.usual = undefined;
    this.run(firstRow);
  }

  /** The trace lasts until the next run of its sort: with a mutation, or without. */
  run(inputs: RowObject, mutation?: Mutation, watch?: Lookout): Trace {
    const trace = (this.trace = this.traces[mutation ? 1 : 0]);
    trace.clear();
    this.altering = mutation && "site" in mutation ? mutation : undefined;
    trace.isAltered = mutation !== undefined && !this.altering;
    this.alteredSite = this.altering?.site.index ?? NOWHERE;
    this.watchedSite = this.awaitedBlock = NOWHERE;
    this.hasPeeked = false;
    this.at = this.follow;
    this.printed = [];
    try {
      const { run, start } = (this.machine = this.machineFor(mutation));
      const { instance } = run;
      for (const note of start.notes) trace.note(...note, true);
      trace.isAltered ||= start.isAltered;
      instance.runtime.setFired(start.fired);
      this.printed = [...start.printed];
      this.watch = watch;
      if (watch?.rule) {
        this.watchedSite = this.sites.at(ownCondition(watch.rule))?.index ?? NOWHERE;
        this.awaitedBlock = watch.rule.block;
      }
      instance.cycle(instance.readInputs(inputs));
      if (watch && !this.hasPeeked) this.peek();
      const outputs = this.sites.ruleset.outputs.map((at) =>
        toJson(instance.runtime.variables[at]),
      );
      instance.quit();
      trace.fired.set(instance.runtime.fired);
      trace.outcome = this.outcomeOf(outputs, run);
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      this.work += 1_000;
    }
    this.work += 40 + trace.fired.length;
    return trace;
  }

  private readonly follow: Tracer = (site, value, left, right) => {
    this.work++;
    this.trace.note(site, value, left, right, true);
    if (site === this.watchedSite || this.blockOf[site] === this.awaitedBlock) this.peek();
    return site === this.alteredSite ? this.alter(value, left, right) : value;
  };

  private readonly glance: Tracer = (site, value, left, right) => {
    this.work++;
    if (!this.trace.reached(site)) this.trace.note(site, value, left, right, false);
    return value;
  };

  private alter(value: Value, left: Value, right: Value): Value {
    const { trace } = this;
    // An error counts too.
    const { isAltered } = trace;
    trace.isAltered = true;
    const altered = this.altering!.alter(value, left, right);
    trace.isAltered = isAltered || !sameValue(altered, value);
    return altered;
  }

  private peek(): void {
    const { run, peeks } = this.machine!;
    this.hasPeeked = true;
    this.at = this.glance;
    this.awaitedBlock = NOWHERE;
    run.instance.runtime.quietly(() => {
      for (const { index } of this.watch!.tests) {
        try {
          if (!this.trace.reached(index)) peeks[index]?.();
        } catch (error) {
          // A test before it may have guarded it.
          if (!(error instanceof ReckonError)) throw error;
        }
      }
    });
    this.at = this.follow;
  }

  private outcomeOf(outputs: Json[], { instance: { runtime } }: RuleRun): Json[] {
    const { outputsFacts, classes } = runtime.outline;
    const more: Value[] = [...runtime.solutions];
    if (outputsFacts || outputs.length === 0)
      more.push(...classes.map(({ index }) => [...runtime.memory.instances(index)]));
    if (outputs.length === 0) more.push([...runtime.fired], this.printed);
    return more.length > 0 ? [...outputs, toJson(more)] : outputs;
  }

  private machineFor(mutation: Mutation | undefined): Machine {
    if (!this.options.isReusable) return this.start(mutation);
    if (!mutation || ("site" in mutation && !this.early.has(mutation.site.index)))
      return (this.usual ??= this.start());
    if (this.restarted?.mutation !== mutation)
      this.restarted = { mutation, machine: this.start(mutation) };
    return this.restarted.machine;
  }

  private start(mutation?: Mutation): Machine {
    const create: Compiled["create"] = (runtime) => {
      const program = this.compiled.create(runtime);
      if (mutation && "priority" in mutation) {
        const { rule, priority } = mutation;
        program.rules[rule.index] = { ...program.rules[rule.index], priority };
      }
      return program;
    };
    const peeks = (this.peeks = []);
    const { facts, now } = this.options;
    const run = new RuleRun({ ...this.compiled, create }, this.host, { facts, now });
    run.start();
    const { runtime } = run.instance;
    this.work += 1_500 + 4 * this.sites.all.length + 20 * runtime.rules.length;
    const { path, values, lefts, rights, isAltered } = this.trace;
    const notes: Machine["start"]["notes"] = path.map((at) => [
      at,
      values[at],
      lefts[at],
      rights[at],
    ]);
    if (!mutation) for (const site of path) this.early.add(site);
    const start = { notes, isAltered, fired: runtime.fired.slice(), printed: this.printed };
    return { run, peeks, start };
  }
}
