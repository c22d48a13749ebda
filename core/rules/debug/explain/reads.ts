import { LongDecimal } from "../../../base";
import { holdsDecimals } from "../../language/check/typing";
import type { Expression } from "../../language/checked";
import { hasTrait, operandsOf } from "../../language/walk";
import { ModelValue, Struct, type Value } from "../../runtime/values";
import { isVolatile } from "../journal/recorder";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import { isCloseCall } from "./closeCalls";

/** Something that holds a value. */
export type Holder =
  | { kind: "variable"; variable: number }
  | { kind: "field"; object: Struct; field: number }
  | { kind: "local"; local: number; value: Value; step: number }
  | { kind: "fact"; fact: Struct }
  | { kind: "solutions" };

/** A holder that was read at a step, under the name that the ruleset gave it. */
export interface Read {
  name: string;
  holder: Holder;
  at: number;
  /** Read by a called block or a model, or on the way to a field: not a name of the expression. */
  indirect?: boolean;
  /** Its last digits decide a comparison. */
  isClose?: boolean;
  /** The fact for which an aggregate read it. */
  member?: Struct;
}

/** Whether what was read is to be shown with all its digits. */
export function isExact(
  { ruleset }: RecordedRun,
  { holder, isClose }: Pick<Read, "holder" | "isClose">,
): boolean {
  if (isClose) return true;
  if (holder.kind === "variable") return holdsDecimals(ruleset.variables[holder.variable].type);
  if (holder.kind === "local") return holdsDecimals(ruleset.locals[holder.local].type);
  return holder.kind === "field" && holdsDecimals(holder.object.type.fields[holder.field].type);
}

export function variableRead({ ruleset }: RecordedRun, variable: number, at: number): Read {
  return { name: ruleset.variables[variable].name, holder: { kind: "variable", variable }, at };
}

/** What an expression reads at a step. */
export function readsOf(
  run: RecordedRun,
  expression: Expression,
  at: number,
  bindings: Bindings,
): Read[] {
  const { ruleset, places } = run;
  const inner = (): Read[] =>
    operandsOf(expression).flatMap((part) => readsOf(run, part, at, bindings));
  const indirect = (read: Read): Read => ({ ...read, indirect: true });
  switch (expression.kind) {
    case "variable":
    case "is":
      return [variableRead(run, expression.variable, at)];
    case "local": {
      const { local } = expression;
      const { value, step } = bindings.get(local) ?? { value: null, step: -1 };
      const isFact = value instanceof Struct && ruleset.locals[local].role === "binding";
      const holder: Holder = isFact
        ? { kind: "fact", fact: value }
        : { kind: "local", local, value, step };
      return [{ name: ruleset.locals[local].name, holder, at }];
    }
    case "field": {
      const object = objectOf(run, expression.object, at, bindings);
      if (!(object instanceof Struct)) return inner().map(indirect);
      const holder: Holder = { kind: "field", object, field: expression.field };
      const way = inner().filter((read) => read.holder.kind !== "fact");
      return [{ name: places.text(expression), holder, at }, ...way.map(indirect)];
    }
    case "compare":
      return isCloseCall(run, expression, at, bindings)
        ? inner().map((read) => ({ ...read, isClose: true }))
        : inner();
    case "callBlock": {
      const own = ruleset.blocks[expression.block].reads;
      return [...inner(), ...own.map((variable) => indirect(variableRead(run, variable, at)))];
    }
    case "builtin":
      if (expression.id === "solutions")
        return [{ name: "solutions", holder: { kind: "solutions" }, at }];
      return hasTrait(expression, "asksModel")
        ? (modelInputs(run, expression, at, bindings)?.reads.map(indirect) ?? inner())
        : inner();
    default:
      return inner();
  }
}

function objectOf(run: RecordedRun, expression: Expression, at: number, bindings: Bindings): Value {
  if (expression.kind === "local") return bindings.get(expression.local)?.value ?? null;
  if (expression.kind === "variable") return run.variableAt(expression.variable, at);
  return isVolatile(run.ruleset, expression) ? null : run.evaluate(expression, at, bindings).value;
}

export type ModelCall = Extract<Expression, { kind: "builtin" }>;

/** The model of a call, and the variables or fields that it takes as its columns. */
export function modelInputs(
  run: RecordedRun,
  call: ModelCall,
  at: number,
  bindings: Bindings,
): { model: ModelValue; reads: Read[] } | undefined {
  const model = objectOf(run, call.arguments[0], at, bindings);
  if (!(model instanceof ModelValue)) return undefined;
  const source = call.arguments[1].kind === "cast" ? call.arguments[1].operand : call.arguments[1];
  const object = source.kind === "this" ? undefined : objectOf(run, source, at, bindings);
  if (object !== undefined && !(object instanceof Struct)) return undefined;
  const slots = object ? object.type.fields : run.ruleset.variables;
  const indices = model.predictor.columns.map((column) =>
    slots.findIndex(({ name }) => name === column),
  );
  if (indices.includes(-1)) return undefined;
  const reads = indices.map((index): Read => {
    if (!object) return variableRead(run, index, at);
    const name = `${run.places.text(source)}.${slots[index].name}`;
    return { name, holder: { kind: "field", object, field: index }, at };
  });
  return { model, reads };
}

/** The value that was read, and the step that last set it or changed what it holds, or −1. */
export function resolve(run: RecordedRun, { holder, at }: Read): { value: Value; step: number } {
  const { value, step } = lastWrite(run, holder, at);
  if (typeof value !== "object" || value === null) return { value, step };
  run.goTo(at);
  const isContainer = !(
    value instanceof Struct ||
    value instanceof Date ||
    value instanceof LongDecimal
  );
  return {
    value,
    step: isContainer ? Math.max(step, run.history.containerChange(value, at)) : step,
  };
}

function lastWrite(run: RecordedRun, holder: Holder, at: number): { value: Value; step: number } {
  const { history, journal } = run;
  switch (holder.kind) {
    case "variable": {
      const { variable } = holder;
      const step = history.writes.latest(variable, at);
      const isStale = !run.ruleset.variables[variable].static && step < history.cycleStart(at);
      return { value: run.variableAt(variable, at), step: isStale ? -1 : step };
    }
    case "field": {
      const { object, field } = holder;
      const step = history.fieldWrite(object, field, at);
      const asserted = history.assertion(object, at);
      if (step >= 0) return { value: journal.after(step), step };
      const next = history.firstFieldWrite(object, field);
      return { value: next < 0 ? object[`f${field}`] : journal.before(next), step: asserted };
    }
    case "fact":
      return { value: holder.fact, step: history.assertion(holder.fact, at) };
    case "solutions": {
      const steps = run.solutionSteps(at);
      return { value: steps.map((step) => journal.after(step)), step: steps.at(-1) ?? -1 };
    }
    default:
      return holder;
  }
}
