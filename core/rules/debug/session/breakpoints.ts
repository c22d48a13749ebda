import { ruleName } from "../../analysis/wording";
import { checkRuleset } from "../../formats/read";
import type { Local, Rule } from "../../language/checked";
import { named } from "../../runtime/named";
import { sameValue, type Struct } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import { bindingsAt } from "../recording/bindings";
import type { RecordedRun } from "../recording/recordedRun";
import type { Breakpoint } from "../views/state";
import { readCondition } from "./expressions";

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
  const first = breakpoint.hitCount
    ? (hits.upTo(index, history.lastStep)[breakpoint.hitCount - 1] ?? Infinity)
    : 0;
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
