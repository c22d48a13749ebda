import { ReckonError } from "../../../base/errors";
import type { Expression, Ruleset } from "../../language/checked";
import { containsPart, walkExpression } from "../../language/walk";
import { compileEvaluator } from "../../compiler/generate";
import type { Value } from "../../runtime/values";
import type { Journal } from "../journal/journal";
import * as Kind from "../journal/kinds";
import { Cursor } from "./cursor";
import { FactLedger } from "./factLedger";
import { History } from "./history";
import { Places } from "./places";
import type { Recording } from "./recording";

/** Values of locals by index, each with the step that set it. */
export type Bindings = ReadonlyMap<number, { value: Value; step: number }>;

export interface Outcome {
  value: Value;
  error?: string;
}

type Evaluator = (...values: Value[]) => Value;

/** A recorded run, which can be set to any step and asked about it. */
export class Scene {
  readonly ruleset: Ruleset;
  readonly journal: Journal;
  readonly history: History;
  readonly ledger: FactLedger;
  readonly places: Places;
  private readonly cursor: Cursor;
  private readonly compiled = new WeakMap<Expression, { locals: number[]; run: Evaluator }>();
  private shownAt = -1;

  constructor(readonly recording: Recording) {
    this.ruleset = recording.ruleset;
    this.journal = recording.recorder.journal;
    this.history = new History(recording);
    this.ledger = new FactLedger(this.journal, this.ruleset.classes.length);
    this.places = new Places(this.ruleset);
    this.cursor = new Cursor(recording);
  }

  /** Does at once the work that would otherwise slow down the first moves of a session. */
  prepare(): this {
    this.cursor.setCheckpoints();
    this.history.prepare();
    return this;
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
    return first === undefined
      ? this.recording.runtime.variables[variable]
      : this.journal.before(first);
  }

  /** The value at a step of an expression that is not volatile. An error makes it unknown. */
  evaluate(expression: Expression, step: number, bindings: Bindings): Outcome {
    if (!this.compiled.has(expression)) {
      const locals = localsIn(expression);
      this.compiled.set(expression, { locals, run: this.compile(expression, locals) });
    }
    const { locals, run } = this.compiled.get(expression)!;
    this.goTo(step);
    // Generated code takes for granted that a selector has bound its fact.
    const isUnbound = (local: number): boolean => {
      const { role, type } = this.ruleset.locals[local];
      return role === "binding" && type.kind === "class" && !bindings.get(local)?.value;
    };
    if (locals.some(isUnbound)) return { value: null };
    try {
      return { value: run(...locals.map((local) => bindings.get(local)?.value ?? null)) };
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      return { value: null, error: error.reason };
    }
  }

  /** A function of some locals, which evaluates at whatever step the scene is set to. */
  compile(expression: Expression, locals: number[]): Evaluator {
    const run = compileEvaluator(this.recording.runtime, this.ruleset, expression, locals);
    if (!containsPart(expression, looksFurther)) return run;
    return (...values) => {
      this.showMemory();
      return run(...values);
    };
  }

  /** Facts, solutions and the rules' own states are only put in place for an expression that may look at them. */
  private showMemory(): void {
    const { journal, cursor } = this;
    if (this.shownAt === cursor.step) return;
    this.shownAt = cursor.step;
    const { runtime } = this.recording;
    runtime.solutions = this.solutionSteps(cursor.step).map((step) => journal.after(step));
    runtime.memory.replace(this.ledger.allAt(cursor.step));
    for (const rule of this.ruleset.rules) {
      const count = (to: number): number => this.history.firedCount(rule.index, 0, to);
      runtime.fired[rule.index] = count(cursor.step);
      runtime.firedBefore[rule.index] = count(this.history.cycleStart(cursor.step));
      runtime.rules[rule.index].enabled = this.history.offReason(rule, cursor.step) !== "disabled";
    }
  }

  /** The solutions so far of the latest Predicate block to run. */
  solutionSteps(step: number): number[] {
    const blocks = this.ruleset.blocks.filter(({ engine }) => engine === "Predicate");
    const call = Math.max(-1, ...blocks.map(({ index }) => this.history.calls.latest(index, step)));
    return call < 0 ? [] : this.history.childrenOf(call, step, Kind.kinds(Kind.SOLUTION));
  }
}

function looksFurther(part: Expression): boolean {
  if (part.kind !== "builtin") return part.kind === "callBlock";
  return part.id === "solutions" || !part.pure;
}

export function localsIn(expression: Expression): number[] {
  const locals = new Set<number>();
  walkExpression(expression, (part) => part.kind === "local" && locals.add(part.local));
  return [...locals];
}
