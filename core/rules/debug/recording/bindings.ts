import type { Rule } from "../../language/checked";
import type { Value } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import type { Bindings, RecordedRun } from "./recordedRun";

export const NO_BINDINGS: Bindings = new Map();
export const CALLS = Kind.kinds(Kind.ENTER);
export const CALLS_AND_FIRINGS = Kind.kinds(Kind.ENTER, Kind.FIRE);

/** The locals that a rule's binding selectors give facts to, in order. */
export function factLocals({ body }: Rule): number[] {
  return body.kind === "when"
    ? body.selectors.flatMap((s) => (s.kind === "fact" ? [s.local] : []))
    : [];
}

/** The parameters and shared locals of one call of a block. */
export function callBindings(run: RecordedRun, call: number, step: number): Bindings {
  const { history, journal, ruleset } = run;
  const bindings = new Map<number, { value: Value; step: number }>();
  if (call < 0) return bindings;
  const { index, parameters, shared } = ruleset.blocks[journal.subject(call)];
  const limit = Math.max(step, call + parameters.length + shared.length);
  // A deeper write belongs to this call unless the block has been called again since.
  const isOwn = (at: number): boolean =>
    journal.depth(at) <= journal.depth(call) + 2 || history.calls.latest(index, at) === call;
  for (const local of [...parameters, ...shared]) {
    const write = history.locals.latest(local.index, limit, isOwn);
    if (write > call) bindings.set(local.index, { value: journal.after(write), step: write });
  }
  return bindings;
}

/** The facts, aggregates and locals of one firing. */
export function firingBindings(run: RecordedRun, firing: number, step: number): Bindings {
  const { history, journal, ruleset, places } = run;
  const rule = ruleset.rules[journal.subject(firing)];
  const locals = factLocals(rule);
  const bindings = new Map<number, { value: Value; step: number }>(
    history
      .factsOf(firing)
      .map((value, at) => [locals[at], { value, step: history.assertion(value, firing) }]),
  );
  const selectors = rule.body.kind === "when" ? rule.body.selectors : [];
  const limit = Math.max(
    step,
    firing + selectors.filter(({ kind }) => kind === "aggregate").length,
  );
  for (const local of places.localsOf(rule)) {
    const isOwn = (at: number): boolean =>
      at < firing || journal.depth(at) === journal.depth(firing) + 1;
    const write = history.locals.latest(local, limit, isOwn);
    if (write > firing) bindings.set(local, { value: journal.after(write), step: write });
  }
  return bindings;
}

/** Every local that code running at a step can name. */
export function bindingsAt(run: RecordedRun, step: number): Bindings {
  const { history, journal } = run;
  const frame = history.frameOf(step, CALLS_AND_FIRINGS);
  if (frame < 0) return NO_BINDINGS;
  const isCall = journal.kind(frame) === Kind.ENTER;
  return isCall ? callBindings(run, frame, step) : bindingsIn(run, frame, step);
}

/** Every local that a firing can name at a step, even while a block that it called is running. */
export function bindingsIn(run: RecordedRun, firing: number, step: number): Bindings {
  return new Map([
    ...callBindings(run, callOf(run, firing), step),
    ...firingBindings(run, firing, step),
  ]);
}

/** The call of its block in which a rule's firing or judgement lies. */
export function callOf({ history, journal, ruleset }: RecordedRun, step: number): number {
  const { block } = ruleset.rules[journal.subject(step)];
  return history.calls.latest(block, step, (call) => journal.depth(call) < journal.depth(step));
}
