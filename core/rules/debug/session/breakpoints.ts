import type { Local } from "../../language/checked";
import { named } from "../../runtime/named";
import { sameValue, type Struct } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import { bindingsAt } from "../recording/bindings";
import type { Scene } from "../recording/recordedRun";
import type { Breakpoint } from "../views/state";
import { readCondition } from "./expressions";

/** A breakpoint for one run. `hits` is asked only of records of its `kinds`. */
export interface Trap {
  kinds: number;
  hits(step: number): boolean;
}

/** Throws if the breakpoint names something that the ruleset lacks. */
export function trapFor(scene: Scene, breakpoint: Breakpoint): Trap {
  const { journal, ruleset, places } = scene;
  const on = (
    kinds: number,
    subject: number,
    also: (step: number) => boolean = () => true,
  ): Trap => ({
    kinds,
    hits: (step) => journal.subject(step) === subject && also(step),
  });
  const changes = (step: number): boolean => !sameValue(journal.before(step), journal.after(step));
  switch (breakpoint.kind) {
    case "rule": {
      const { index, body } = places.rule(breakpoint.rule);
      const kind = body.kind === "clause" ? Kind.CLAUSE : Kind.FIRE;
      return on(Kind.kinds(kind), index, ruleTest(scene, breakpoint));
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
  scene: Scene,
  breakpoint: Extract<Breakpoint, { kind: "rule" }>,
): (step: number) => boolean {
  const { history, ruleset, places } = scene;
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
    (!condition || scene.evaluate(condition, step, bindingsAt(scene, step)).value === true);
}
