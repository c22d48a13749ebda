import { nearestName, ReckonError, suggestName } from "../../base";
import { type Clock, machineClock, readClock } from "../runtime/clock";
import { Unanswered } from "../runtime/errors";
import type { Host } from "../runtime/host";
import type { RunNotice } from "../runtime/warnings";
import { Checkpoint } from "./checkpoint";
import { Instance } from "./instance";
import { dateAt } from "../runtime/operations/arithmetic";
import { inDomain } from "../runtime/operations/checks";
import { type Json, toJson } from "../runtime/outside";
import type { Compiled, Reader } from "../runtime/program";
import { ShortCut } from "./shortCut";
import type { SavedState } from "./state";
import type { Value } from "../runtime/values";
import {
  assertRows,
  columnReader,
  findClass,
  inRow,
  openRows,
  type RowObject,
  type Rows,
  type RowSource,
} from "./rows";

const MOST_IGNORED = 100;
const FORESEEN = 32;

export interface RunOptions {
  /** Values for every cycle, by variable. They overrule the columns of `rows`. */
  set?: RowObject;
  /** Asserted in this order, after `init`. */
  facts?: readonly (readonly [className: string, rows: RowSource])[];
  /** One cycle for each. */
  rows?: RowSource;
  /** In place of `rows`: a cycle for each, whose values overrule `set`, and whose clock overrules `now`. */
  cycles?: readonly { set: RowObject; now?: Clock }[];
  /** Classes whose facts the result lists. */
  dump?: readonly string[];
  now?: string | Date | Clock;
  /** The column of `rows` that the clock follows: dates, or seconds since 1970. */
  time?: string;
  /** Starts each cycle from the state after `init` and the facts. */
  fresh?: boolean;
  /** The ruleset's file, for errors. */
  file?: string;
}

export type Outputs = Record<string, Json>;

export interface RunResult {
  /** Of the last cycle. */
  outputs: Outputs;
  fired: Record<string, number>;
  printed: string[];
  solutions: Json[];
  facts: Record<string, Json[]>;
  rows?: Outputs[];
  notices: RunNotice[];
}

/** A run's own warnings come first, and then those of the checks. */
export function withChecks(result: RunResult, warnings: readonly RunNotice[]): RunResult {
  return { ...result, notices: [...result.notices, ...warnings] };
}

/**
 * One run of a ruleset: `start`, a `cycle` for each row, then `finish`; `all` does the three. It can
 * be inspected after any of them has thrown.
 */
export class RuleRun {
  /** With `fresh`, a cycle after the first may have a new one. */
  instance: Instance;
  /** The outputs of each row so far. */
  readonly rowOutputs: Outputs[] = [];
  private rows: Rows | undefined;
  private readonly fixedClock: Clock | undefined;
  private readonly startClock = machineClock();
  private readers: Reader[] = [];
  /** For each reader, its variable and the value in the row under way. */
  private cells: [number, Value][] = [];
  /** The same readers, by variable. */
  private columns: (Reader | undefined)[] = [];
  private timeOf: ((row: number) => unknown) | undefined;
  private beginning: SavedState | undefined;
  /** The beginning again, for as long as `instance` can go back to it. */
  private checkpoint: Checkpoint | undefined;
  private readonly ignored = new Set<string>();
  private readonly hasSet: boolean;
  private shortCut: ShortCut | undefined;
  private isUsed = false;
  private lastOutputs: Outputs | undefined;
  /** With `fresh`: the firings of the cycles that were taken back. */
  private readonly firedEarlier: Float64Array;

  constructor(
    private readonly compiled: Compiled,
    private readonly host: Host,
    private readonly options: RunOptions,
  ) {
    this.instance = this.placed(() => new Instance(compiled, host));
    this.firedEarlier = new Float64Array(compiled.outline.rules.length);
    this.rows = options.rows && openRows(options.rows);
    this.fixedClock = options.now === undefined ? undefined : readClock(options.now);
    for (const name of options.dump ?? []) findClass(compiled.outline, name);
    this.hasSet = Object.keys(options.set ?? {}).length > 0;
    this.checkSet();
    this.bindRows();
  }

  /** Puts a file's next block in the place of the rows so far. Cycles count from its start. */
  continueWith(block: RowSource): void {
    this.rows = openRows(block);
    this.bindRows();
  }

  /** How many cycles the run has: one, without rows. */
  get cycleCount(): number {
    return this.rows?.count ?? this.options.cycles?.length ?? 1;
  }

  /** True only if no row can affect a later one, not even through a function of the host. */
  get rowsAreIndependent(): boolean {
    const { remembers, functions } = this.compiled.outline;
    return !remembers && functions.length === 0;
  }

  /** Runs `init` and asserts the facts. */
  start(clock = this.cycleCount > 0 ? this.clockAt(0) : this.startClock): void {
    const { instance, options } = this;
    this.placed(() => instance.initialise(clock));
    for (const [name, rows] of options.facts ?? []) {
      assertRows(name, openRows(rows), instance.runtime);
    }
    const goesBack = options.fresh && this.compiled.outline.remembers;
    if (this.rows && options.time === undefined && !goesBack)
      this.shortCut = ShortCut.of(instance.runtime, this.setInputs());
    this.shortCut?.bind(this.columns);
    if (!goesBack) return;
    this.beginning = instance.save();
    // A probe is to hear of nothing but what rules do.
    if (!this.host.probe) this.checkpoint = new Checkpoint(instance.runtime);
  }

  /** With `fresh`, rows can be run in any order, and the first to be run keeps `instance`. */
  cycle(row = 0): Outputs {
    this.step(row);
    const outputs = this.takeOutputs();
    if (this.rows) this.rowOutputs.push(outputs);
    return outputs;
  }

  /** A `cycle` that keeps nothing: its outputs are left in the runtime's variables. */
  step(row: number): void {
    const { rows, readers, cells, options } = this;
    this.renew();
    const { runtime } = this.instance;
    this.shortCut?.settle();
    if (rows && row % FORESEEN === 0) this.foresee(row, Math.min(row + FORESEEN, rows.count));
    const own = options.cycles?.[row].set;
    let given = this.hasSet ? this.setInputs() : undefined;
    if (own) given = [...(given ?? []), ...this.instance.readInputs(own)];
    try {
      for (let at = 0; at < readers.length; at++) {
        const cell = cells[at];
        cell[1] = inDomain(readers[at](row, runtime), runtime.outline.variables[cell[0]]);
      }
    } catch (error) {
      throw inRow(error, rows!, row);
    }
    const inputs = given ? given.concat(cells) : cells;
    this.runCycle(inputs, this.clockAt(row), rows && rows.first + row);
  }

  /**
   * A `step` for a caller that goes through all rows, and looks at nothing but the outputs before the
   * last. Where the ruleset allows, it leaves out whatever else a cycle keeps.
   */
  skim(row: number): void {
    const { shortCut, rows } = this;
    if (!(shortCut && row < rows!.count - 1 && shortCut.takes(row, rows!.first))) this.step(row);
  }

  /** A cycle for values that arrive one set at a time, by the clock of the moment. */
  answer(values: RowObject): Outputs {
    this.renew();
    const { time } = this.options;
    const given = this.inputsAmong(values);
    const inputs = [...this.setInputs(), ...this.instance.readInputs(given)];
    const clock = time === undefined ? this.fixedClock : clockOf(values[time], time);
    this.runCycle(inputs, clock ?? machineClock());
    return this.takeOutputs();
  }

  /** Runs `quitAll`, and gives the result. */
  finish(): RunResult {
    this.instance.runtime.warnings.row = undefined;
    this.placed(() => this.instance.quit());
    return this.result();
  }

  all(onRow?: (done: number) => void): RunResult {
    this.start();
    const { cycleCount, rows, rowOutputs } = this;
    let row = 0;
    try {
      // To grow the list row by row would take longer than many a ruleset.
      if (rows) rowOutputs.length = cycleCount;
      while (row < cycleCount) {
        this.skim(row);
        const outputs = this.takeOutputs();
        if (rows) rowOutputs[row] = outputs;
        row++;
        onRow?.(row);
      }
    } finally {
      if (rows) rowOutputs.length = row;
    }
    return this.finish();
  }

  /** The warnings since the last call, which the result then leaves out. */
  takeNotices(): RunNotice[] {
    return this.instance.runtime.warnings.take();
  }

  /** What models say of the rows so far, for a run that waits for more. The result leaves it out. */
  takeAlarms(): RunNotice[] {
    return this.instance.runtime.watches.list("alarms");
  }

  firedCount(rule: number): number {
    return this.instance.runtime.fired[rule] + this.firedEarlier[rule];
  }

  /** By rule index. */
  firedCounts(): Float64Array {
    return this.firedEarlier.map((_, rule) => this.firedCount(rule));
  }

  /** What has happened so far. */
  result(): RunResult {
    const fired = this.firedCounts();
    const { rules, printed, solutions, memory, outline, warnings, watches } = this.instance.runtime;
    const counts = rules.flatMap(({ label, index }): [string, number][] =>
      label === undefined ? [] : [[label, fired[index]]],
    );
    const classes = outline.outputsFacts ? outline.classes.map(({ name }) => name) : [];
    const dumped = [...(this.options.dump ?? []), ...classes].map((name): [string, Json[]] => [
      name,
      memory.instances(findClass(outline, name).index).map((fact) => toJson(fact)),
    ]);
    return {
      outputs: this.lastOutputs ?? this.instance.outputs(),
      fired: Object.fromEntries(counts),
      printed,
      solutions: solutions.map((solution) => toJson(solution)),
      facts: Object.fromEntries(dumped),
      ...(this.rows && { rows: this.rowOutputs }),
      notices: [...warnings.list(), ...watches.list("notices")],
    };
  }

  /** The outputs of the cycle that has just run. The result has them, whatever `quitAll` does. */
  takeOutputs(): Outputs {
    try {
      return (this.lastOutputs = this.instance.outputs());
    } catch (error) {
      throw this.place(error, this.instance.runtime.warnings.row);
    }
  }

  private foresee(from: number, to: number): void {
    try {
      for (const runner of this.instance.runtime.runners) runner.foresee?.(this.columns, from, to);
    } catch {
      // A faulty cell is reported when its row comes.
    }
  }

  private runCycle(inputs: [number, Value][], clock: Clock, row?: number): void {
    this.isUsed = true;
    this.lastOutputs = undefined;
    this.instance.runtime.warnings.row = row;
    try {
      this.instance.cycle(inputs, clock);
    } catch (error) {
      throw this.place(error, row);
    }
  }

  /** Read anew for each cycle, since rules may change a list or an object that they are given. */
  private setInputs(): [number, Value][] {
    return this.options.set ? this.instance.readInputs(this.options.set) : [];
  }

  /** Other names are ignored, as spare columns are, unless one looks like a misspelt input. */
  private inputsAmong(values: RowObject): RowObject {
    const { outline, warnings } = this.instance.runtime;
    const names = outline.inputs.map((input) => outline.variables[input].name);
    for (const name of Object.keys(values)) {
      if (names.includes(name) || name === this.options.time) continue;
      const absent = names.filter((input) => !Object.hasOwn(values, input));
      const meant = nearestName(name, absent);
      if (meant !== undefined) {
        throw new ReckonError(`There is no input "${name}".`, { hint: `Did you mean "${meant}"?` });
      }
      if (this.ignored.has(name) || this.ignored.size >= MOST_IGNORED) continue;
      this.ignored.add(name);
      warnings.add("not-an-input", `"${name}" is not an input, and is ignored.`);
    }
    return Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
  }

  private checkSet(): void {
    const { runtime } = this.instance;
    const { variables, inputs } = runtime.outline;
    for (const [variable, value] of this.setInputs()) {
      inDomain(value, variables[variable]);
      if (inputs.includes(variable)) continue;
      runtime.warn(
        `"${variables[variable].name}" was set, but is not among the inputs.`,
        "not-an-input",
      );
    }
  }

  private bindRows(): void {
    this.readers = [];
    this.cells = [];
    this.columns = [];
    if (this.rows && this.rows.count > 0) this.bindColumns(this.rows);
    this.shortCut?.bind(this.columns);
    if (this.options.time !== undefined) this.timeOf = this.timeColumn(this.options.time);
  }

  private bindColumns(rows: Rows): void {
    const { variables, inputs } = this.compiled.outline;
    for (const input of inputs) {
      const slot = variables[input];
      if (Object.hasOwn(this.options.set ?? {}, slot.name)) continue;
      requireColumn(rows, slot.name, `There is no column for the input "${slot.name}".`);
      this.readers.push((this.columns[input] = columnReader(rows, slot)));
      this.cells.push([input, null]);
    }
  }

  private timeColumn(name: string): ((row: number) => unknown) | undefined {
    if (!this.rows || this.rows.count === 0) return undefined;
    requireColumn(this.rows, name, `There is no column "${name}" for the clock to follow.`);
    return this.rows.cells(name);
  }

  private clockAt(row: number): Clock {
    if (!this.timeOf) return this.options.cycles?.[row].now ?? this.fixedClock ?? this.startClock;
    try {
      const column = this.options.time!;
      const clock = clockOf(this.timeOf(row), column);
      return this.rows!.isZoned(column) ? { ...clock, instant: clock.wall } : clock;
    } catch (error) {
      throw inRow(error, this.rows!, row);
    }
  }

  /** With `fresh`, takes back the cycle that has run. */
  private renew(): void {
    if (!this.beginning || !this.isUsed) return;
    const used = this.instance.runtime;
    for (const { index } of used.rulesWithState) this.firedEarlier[index] += used.fired[index];
    if (!this.checkpoint?.rewind()) {
      this.checkpoint = undefined;
      this.instance = new Instance(this.compiled, this.host);
      this.instance.restore(this.beginning);
    }
    const { runtime } = this.instance;
    for (const { index } of runtime.rulesWithState)
      this.firedEarlier[index] -= runtime.fired[index];
    runtime.printed = used.printed;
    runtime.warnings = used.warnings;
    runtime.watches = used.watches;
    this.isUsed = false;
  }

  /** Gives an error of the ruleset its file and its row. */
  placed<Result>(work: () => Result, row?: number): Result {
    try {
      return work();
    } catch (error) {
      throw this.place(error, row);
    }
  }

  private place(error: unknown, row: number | undefined): unknown {
    const isFault = error instanceof ReckonError && !(error instanceof Unanswered);
    return isFault ? error.at({ file: this.options.file, row }) : error;
  }
}

export function requireColumn(rows: Rows, name: string, reason: string): void {
  if (rows.names.includes(name)) return;
  throw new ReckonError(reason, { file: rows.file, hint: suggestName(name, rows.names) });
}

export function clockOf(time: unknown, column: string): Clock {
  if (typeof time === "number") return readClock(dateAt(time * 1000));
  if (typeof time === "string" || time instanceof Date) return readClock(time);
  throw new ReckonError(`The clock follows "${column}", which has no time here.`);
}
