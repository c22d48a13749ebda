import { type Notice, ReckonError, toNotice } from "../../../base";
import { compileEvaluator, type Evaluator } from "../../compiler/generate";
import type { Expression, Ruleset } from "../../language/checked";
import { containsPart, localsIn } from "../../language/walk";
import type { RuleRun, RunResult } from "../../run/ruleRun";
import { Unanswered } from "../../runtime/errors";
import type { Runtime } from "../../runtime/runtime";
import type { Struct, Value } from "../../runtime/values";
import type { Explainer } from "../explain/explainer";
import type { Journal } from "../journal/journal";
import * as Kind from "../journal/kinds";
import type { Patch } from "../journal/patches";
import type { Recorder } from "../journal/recorder";
import { FactLedger } from "./factLedger";
import { History } from "./history";
import { Places } from "./places";

/** Values of locals by index, each with the step that set it. */
export type Bindings = ReadonlyMap<number, { value: Value; step: number }>;

export interface Outcome {
  value: Value;
  error?: string;
}

/** A finished run, which can be set to any step and asked about it. Its engines are never resumed. */
export class RecordedRun {
  readonly ruleset: Ruleset;
  readonly journal: Journal;
  readonly runtime: Runtime;
  readonly result: RunResult;
  readonly error: Notice | null = null;
  /** Of the whole table, which may be more than were recorded. */
  readonly rowCount: number;
  readonly history: History;
  readonly places: Places;
  private readonly cursor: Cursor;
  private readonly compiled = new WeakMap<Expression, { locals: number[]; evaluator: Evaluator }>();
  private knownLedger: FactLedger | undefined;
  private shownAt = -1;

  /** Runs the rows from `firstRow` to `lastRow` of a run whose probe is `recorder`. */
  constructor(
    readonly recorder: Recorder,
    run: RuleRun,
    readonly firstRow = 0,
    lastRow = run.cycleCount - 1,
    /** By rule: its firings in the rows that ran unrecorded. */
    readonly firedEarlier?: Float64Array,
  ) {
    let result: RunResult | undefined;
    try {
      run.start();
      for (let row = firstRow; row <= lastRow; row++) run.cycle(row);
      if (lastRow === run.cycleCount - 1) result = run.finish();
    } catch (thrown) {
      if (!(thrown instanceof ReckonError) || thrown instanceof Unanswered) throw thrown;
      this.error = toNotice(thrown);
    }
    recorder.finish(this.error !== null);
    this.ruleset = recorder.ruleset;
    this.journal = recorder.journal;
    this.runtime = run.instance.runtime;
    this.result = result ?? run.result();
    this.rowCount = run.cycleCount;
    this.history = new History(recorder, firstRow);
    this.places = new Places(this.ruleset);
    this.cursor = new Cursor(recorder, this.runtime);
  }

  get ledger(): FactLedger {
    return (this.knownLedger ??= new FactLedger(this.journal, this.ruleset.classes.length));
  }

  /** That of the engine of a block, by the block's index. */
  explainerOf(block: number): Explainer {
    return this.recorder.explainerOf(this.ruleset.blocks[block]);
  }

  /** Does at once the work that would otherwise slow down the first moves of a session. */
  prepare(): this {
    this.cursor.setCheckpoints();
    this.history.prepare();
    void this.ledger;
    return this;
  }

  /** How often a rule has fired by a step, in unrecorded rows too. */
  firedBy(rule: number, step: number): number {
    const earlier = this.history.rowAt(step) === null ? 0 : (this.firedEarlier?.[rule] ?? 0);
    return this.history.firedCount(rule, 0, step) + earlier;
  }

  /** Puts variables and objects as they were at a step. They stay so until the next call. */
  goTo(step: number): void {
    this.cursor.goTo(step);
  }

  variableAt(variable: number, step: number): Value {
    const { writes, lastStep } = this.history;
    const latest = writes.latest(variable, step);
    if (latest >= 0) return this.journal.after(latest);
    const [first] = writes.upTo(variable, lastStep);
    return first === undefined ? this.runtime.variables[variable] : this.journal.before(first);
  }

  /** The value at a step of an expression that is not volatile. An error makes it unknown. */
  evaluate(expression: Expression, step: number, bindings: Bindings): Outcome {
    if (!this.compiled.has(expression)) {
      const locals = localsIn(expression);
      this.compiled.set(expression, { locals, evaluator: this.compile(expression, locals) });
    }
    const { locals, evaluator } = this.compiled.get(expression)!;
    this.goTo(step);
    // Generated code takes for granted that a selector has bound its fact.
    const isUnbound = (local: number): boolean => {
      const { role, type } = this.ruleset.locals[local];
      return role === "binding" && type.kind === "class" && !bindings.get(local)?.value;
    };
    if (locals.some(isUnbound)) return { value: null };
    try {
      return { value: evaluator(...locals.map((local) => bindings.get(local)?.value ?? null)) };
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      return { value: null, error: error.reason };
    }
  }

  /** A function of some locals, which evaluates at whatever step the run is set to. */
  compile(expression: Expression, locals: number[]): Evaluator {
    const evaluator = compileEvaluator(this.runtime, this.ruleset, expression, locals);
    if (!containsPart(expression, looksFurther)) return evaluator;
    return (...values) => {
      this.showMemory();
      return evaluator(...values);
    };
  }

  /** Facts, solutions and the rules' own states are only put in place for an expression that may look at them. */
  private showMemory(): void {
    const { journal, cursor, runtime } = this;
    if (this.shownAt === cursor.step) return;
    this.shownAt = cursor.step;
    runtime.solutions = this.solutionSteps(cursor.step).map((step) => journal.after(step));
    runtime.memory.replace(this.ledger.allAt(cursor.step));
    for (const rule of this.ruleset.rules) {
      runtime.fired[rule.index] = this.firedBy(rule.index, cursor.step);
      runtime.firedBefore[rule.index] = this.firedBy(
        rule.index,
        this.history.cycleStart(cursor.step),
      );
      runtime.rules[rule.index].enabled = this.history.offReason(rule, cursor.step) !== "disabled";
    }
  }

  /** The solutions so far of the latest block with a goal to run. */
  solutionSteps(step: number): number[] {
    const blocks = this.ruleset.blocks.filter(({ goal }) => goal);
    const call = Math.max(-1, ...blocks.map(({ index }) => this.history.calls.latest(index, step)));
    return call < 0 ? [] : this.history.childrenOf(call, step, Kind.kinds(Kind.SOLUTION));
  }
}

function looksFurther(part: Expression): boolean {
  if (part.kind !== "builtin") return part.kind === "callBlock";
  return part.id === "solutions" || !part.pure;
}

/** A checkpoint lies after each stretch of this many steps. */
const STRETCH = 1 << 16;

/** The few records of a stretch that decide the state at either end of it. */
interface Shortcut {
  /** To undo, latest first: each place's first write. */
  backwards: Int32Array;
  /** To redo, in order: each place's last write. */
  forwards: Int32Array;
}

const WRITES = Kind.VARIABLE_WRITES | Kind.kinds(Kind.FIELD, Kind.CYCLE);

/** The way across each whole stretch. Stretch i holds the steps after i × STRETCH. */
function findShortcuts(journal: Journal, fieldCount: number): Shortcut[] {
  const placeOf = (step: number, kind: number): number => {
    if (kind === Kind.FIELD)
      return journal.object<Struct>(step).$serial * fieldCount + journal.subject(step);
    return kind === Kind.CYCLE ? -1 : -2 - journal.subject(step);
  };
  return Array.from({ length: Math.floor((journal.length - 1) / STRETCH) }, (_, stretch) => {
    const slots = new Map<number, number>();
    const firsts: number[] = [];
    const lasts: number[] = [];
    for (let step = stretch * STRETCH + 1; step <= (stretch + 1) * STRETCH; step++) {
      const kind = journal.kind(step);
      // A change within a container builds on the one before it, so none can be left out.
      if (Kind.isIn(Kind.CONTAINER_CHANGES, kind)) lasts[firsts.push(step) - 1] = step;
      if (!Kind.isIn(WRITES, kind)) continue;
      const place = placeOf(step, kind);
      let slot = slots.get(place);
      if (slot === undefined) slots.set(place, (slot = firsts.push(step) - 1));
      lasts[slot] = step;
    }
    return { backwards: Int32Array.from(firsts).reverse(), forwards: Int32Array.from(lasts) };
  });
}

const UNCHANGING = Kind.kinds(
  Kind.ENTER,
  Kind.LEAVE,
  Kind.SKIP,
  Kind.REARM,
  Kind.LOCAL,
  Kind.ASSERT,
);

/** Puts the run's own variables and objects as they were at a step, by undoing and redoing. */
class Cursor {
  /** Every record up to and including this one is in effect. */
  step: number;
  private shortcuts: Shortcut[] = [];
  private readonly journal: Journal;
  private readonly runtime: Runtime;
  private readonly fieldKeys: `f${number}`[];

  constructor({ ruleset, journal }: Recorder, runtime: Runtime) {
    this.journal = journal;
    this.runtime = runtime;
    this.step = this.journal.length - 1;
    const widest = Math.max(0, ...ruleset.classes.map(({ fields }) => fields.length));
    this.fieldKeys = Array.from({ length: widest }, (_, field) => `f${field}` as const);
  }

  /** Takes one pass over the journal, and makes long jumps quick. */
  setCheckpoints(): void {
    this.shortcuts = findShortcuts(this.journal, this.fieldKeys.length);
  }

  goTo(target: number): void {
    if (target === this.step) return;
    const patched = new Set<Patch>();
    let { step } = this;
    while (step !== target) {
      const side = target > step ? 1 : 0;
      const canSkip = step % STRETCH === 0 && Math.abs(target - step) >= STRETCH;
      const shortcut = canSkip ? this.shortcuts[step / STRETCH - 1 + side] : undefined;
      if (shortcut) {
        const records = side === 1 ? shortcut.forwards : shortcut.backwards;
        for (let at = 0; at < records.length; at++) this.apply(records[at], side, patched);
        step += side === 1 ? STRETCH : -STRETCH;
      } else if (side === 1) this.apply(++step, 1, patched);
      else this.apply(step--, 0, patched);
    }
    for (const patch of patched) patch.settle();
    this.step = target;
  }

  /** Makes a record's `before` (side 0) or its `after` (side 1) the truth. */
  private apply(step: number, side: 0 | 1, patched: Set<Patch>): void {
    const { journal } = this;
    const kind = journal.kind(step);
    if (Kind.isIn(UNCHANGING, kind)) return;
    if (Kind.isIn(Kind.VARIABLE_WRITES, kind)) {
      this.runtime.variables[journal.subject(step)] = journal.value(step, side);
    } else if (kind === Kind.FIELD) {
      const key = this.fieldKeys[journal.subject(step)];
      journal.object<Struct>(step)[key] = journal.value(step, side);
    } else if (kind === Kind.CYCLE) {
      this.setClock((journal.value(step, side) ?? journal.after(step)) as number);
    } else if (kind === Kind.ITEM) {
      journal.object<Value[]>(step)[journal.subject(step)] = journal.value(step, side);
    } else if (kind === Kind.APPEND) {
      if (side === 1) journal.object<Value[]>(step).push(journal.after(step));
      else journal.object<Value[]>(step).pop();
    } else if (kind === Kind.TOUCH) {
      const patch = journal.after(step) as Patch;
      if (side === 1) patch.redo();
      else patch.undo();
      patched.add(patch);
    }
  }

  private setClock(wall: number): void {
    const { clock } = this.runtime;
    const instant = clock.instant === undefined ? undefined : clock.instant + wall - clock.wall;
    this.runtime.clock = { wall, instant };
  }
}
