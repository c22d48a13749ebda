import { clamp } from "../../../base";
import { checkRuleset } from "../../formats/read";
import { type Local, type Rule, ruleName } from "../../language/checked";
import { lineAt } from "../../language/lines";
import { statementsOf } from "../../language/walk";
import { named } from "../../runtime/errors";
import { sameValue, type Struct } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import { bindingsAt } from "../recording/bindings";
import { isVisible, spanAt } from "../recording/describe";
import type { RecordedRun } from "../recording/recordedRun";
import type { Breakpoint, Direction, Move, Position } from "../views";
import { readCondition } from "./expressions";

export type Stop = Pick<Position, "step" | "stopped" | "breakpoint">;

/** The first step in a direction that is wanted or that hits a breakpoint; or else that end of the run. */
export function travel(
  run: RecordedRun,
  from: number,
  direction: Direction,
  active: readonly (ActiveBreakpoint | undefined)[],
  isWanted: (step: number) => boolean,
): Stop {
  const { journal, history } = run;
  const stride = direction === "forwards" ? 1 : -1;
  const watched = active.reduce((kinds, each) => kinds | (each?.kinds ?? 0), 0);
  for (let step = from + stride; step > 0 && step < history.lastStep; step += stride) {
    const kind = journal.kind(step);
    if (Kind.isIn(watched, kind)) {
      const breakpoint = active.findIndex(
        (each) => each && Kind.isIn(each.kinds, kind) && each.hits(step),
      );
      if (breakpoint >= 0) return { step, stopped: "breakpoint", breakpoint };
    }
    if (isWanted(step) && isVisible(run, step)) return { step, stopped: "step" };
  }
  return stride > 0 ? { step: history.lastStep, stopped: "end" } : { step: 0, stopped: "start" };
}

export function targetOf(
  { journal }: RecordedRun,
  from: number,
  move: Move,
  direction: Direction,
): (step: number) => boolean {
  const depth = journal.depth(from);
  if (move === "continue") return () => false;
  if (move === "out") return (step) => journal.depth(step) < depth;
  // Stepping over `process` itself would skip everything that there is to see.
  const isAtTop = depth === 0 && (direction === "backwards" || journal.kind(from) === Kind.ENTER);
  return move === "into" || isAtTop ? () => true : (step) => journal.depth(step) <= depth;
}

/** Accepts the steps that run something on a line; failing any, those of the rule around it. */
export function onLine(run: RecordedRun, line: number): (step: number) => boolean {
  const { journal, ruleset } = run;
  const lineOf = (offset: number): number => lineAt(ruleset, offset);
  const around = ruleset.rules.find((rule) => rule.line <= line && line <= lineOf(rule.to));
  const isStart = around && statementsOf(around).some(({ from }) => lineOf(from) === line);
  const wanted = !around || isStart || around.body.kind === "clause" ? line : around.line;
  const verdicts = new Map<number, boolean>();
  return (step) => {
    const kind = journal.kind(step);
    // A record's place follows from its kind with either its site or its subject.
    const isPlacedBySite =
      Kind.isIn(PLACED_BY_SITE, kind) && (kind === Kind.GOAL || journal.depth(step) > 1);
    const key =
      64 * (isPlacedBySite ? journal.site(step) : journal.subject(step)) +
      (isPlacedBySite ? 32 : 0) +
      kind;
    if (Kind.isIn(NEVER_PLACED, kind)) return false;
    if (!verdicts.has(key)) {
      const span = spanAt(run, step);
      verdicts.set(key, span !== undefined && lineOf(span.from) === wanted);
    }
    return verdicts.get(key)!;
  };
}

const NEVER_PLACED = ~Kind.VISIBLE | Kind.kinds(Kind.CYCLE, Kind.BACKTRACK, Kind.SOLUTION);
const PLACED_BY_SITE = ~Kind.kinds(
  Kind.INPUT,
  Kind.ENTER,
  Kind.LEAVE,
  Kind.FIRE,
  Kind.SKIP,
  Kind.SEEK,
  Kind.DEGREE,
  Kind.CLAUSE,
  Kind.PROVED,
);

/** The last step that the cursor can stop on and that is not after `step`. */
export function visibleAtOrBefore(run: RecordedRun, step: number): number {
  let at = clamp(Math.floor(step) || 0, 0, run.history.lastStep);
  while (!isVisible(run, at)) at--;
  return at;
}

/** A breakpoint for one run. `hits` is asked only of records of its `kinds`. */
export interface ActiveBreakpoint {
  kinds: number;
  hits(step: number): boolean;
}

/** Throws if the breakpoint names something that the ruleset lacks. */
export function activate(run: RecordedRun, breakpoint: Breakpoint): ActiveBreakpoint {
  const { journal, ruleset, places } = run;
  const on = (
    kinds: number,
    subject: number,
    also: (step: number) => boolean = () => true,
  ): ActiveBreakpoint => ({
    kinds,
    hits: (step) => journal.subject(step) === subject && also(step),
  });
  const changes = (step: number): boolean => !sameValue(journal.before(step), journal.after(step));
  switch (breakpoint.kind) {
    case "rule": {
      const { index, body } = places.rule(breakpoint.rule);
      const kind = body.kind === "clause" ? Kind.CLAUSE : Kind.FIRE;
      return on(Kind.kinds(kind), index, ruleTest(run, breakpoint));
    }
    case "variable":
      return on(
        Kind.kinds(Kind.INPUT, Kind.ASSIGN),
        named(ruleset.variables, breakpoint.variable, "variable").index,
        changes,
      );
    case "field": {
      const { index, fields } = named(ruleset.classes, breakpoint.class, "class");
      const isOwn = (step: number): boolean =>
        journal.object<Struct>(step).$class === index && changes(step);
      return on(Kind.kinds(Kind.FIELD), named(fields, breakpoint.field, "field").index, isOwn);
    }
    case "block":
      return on(Kind.kinds(Kind.ENTER), places.block(breakpoint.block).index);
    default: {
      const kind = breakpoint.kind === "assert" ? Kind.ASSERT : Kind.RETRACT;
      return on(Kind.kinds(kind), named(ruleset.classes, breakpoint.class, "class").index);
    }
  }
}

function ruleTest(
  run: RecordedRun,
  breakpoint: Extract<Breakpoint, { kind: "rule" }>,
): (step: number) => boolean {
  const { history, ruleset, places } = run;
  const { index, block, body } = places.rule(breakpoint.rule);
  const selectors = body.kind === "when" ? body.selectors : [];
  const bound = selectors.filter(({ kind }) => kind === "fact" || kind === "aggregate");
  const { parameters, shared } = ruleset.blocks[block];
  const locals: Local[] = [
    ...parameters,
    ...shared,
    ...bound.map(({ local }) => ruleset.locals[local]),
  ];
  const condition = breakpoint.condition?.trim()
    ? readCondition(ruleset, breakpoint.condition, locals)
    : undefined;
  const hits = body.kind === "clause" ? history.judgements : history.firings;
  const { hitCount } = breakpoint;
  const isDue = (step: number, at: number): boolean =>
    (body.kind === "clause" ? at + 1 : run.firedBy(index, step)) >= hitCount!;
  const first = hitCount ? (hits.upTo(index, history.lastStep).find(isDue) ?? Infinity) : 0;
  return (step) =>
    step >= first &&
    (!condition || run.evaluate(condition, step, bindingsAt(run, step)).value === true);
}

/**
 * Carries breakpoints through an edit. A rule is known again by its label, else by its text, else
 * by its place between rules that are. A breakpoint whose rule has gone is kept as it was.
 */
export function followBreakpoints(
  breakpoints: readonly Breakpoint[],
  before: string,
  after: string,
): Breakpoint[] {
  const [old, now] = [before, after].map((source) => checkRuleset(source).ruleset);
  const bodyOf = (source: string, { from, to }: Rule): string => {
    const text = source.slice(from, to);
    return text.slice(text.indexOf(":")).replace(/\s+/g, " ");
  };
  const successors = new Map<Rule, Rule>();
  const free = new Set(now.rules);
  const pairBy = (keyOf: (rule: Rule, source: string) => string | undefined): void => {
    const waiting = new Map<string | undefined, Rule[]>();
    for (const rule of free) {
      const key = keyOf(rule, now.source);
      if (key !== undefined && !waiting.get(key)?.push(rule)) waiting.set(key, [rule]);
    }
    for (const rule of old.rules) {
      const successor = successors.has(rule)
        ? undefined
        : waiting.get(keyOf(rule, old.source))?.shift();
      if (successor && free.delete(successor)) successors.set(rule, successor);
    }
  };
  pairBy(({ label }) => label);
  pairBy((rule, source) => bodyOf(source, rule));
  for (const rule of old.rules.filter((each) => !successors.has(each))) {
    const neighbour = rule.index === 0 ? -1 : successors.get(old.rules[rule.index - 1])?.index;
    const inPlace = neighbour === undefined ? undefined : now.rules[neighbour + 1];
    if (inPlace && free.delete(inPlace)) successors.set(rule, inPlace);
  }
  const names = new Map(
    [...successors].map(([rule, successor]) => [ruleName(rule), ruleName(successor)]),
  );
  return breakpoints.map((each) =>
    each.kind === "rule" ? { ...each, rule: names.get(each.rule) ?? each.rule } : each,
  );
}
