import { clamp } from "../../../base/numbers";
import { lineAt } from "../../language/lines";
import { isVisible, spanAt } from "../describe/steps";
import * as Kind from "../journal/kinds";
import type { RecordedRun } from "../recording/recordedRun";
import type { Direction, Move, Position } from "../views/state";
import type { ActiveBreakpoint } from "./breakpoints";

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
  const starts = around && run.places.statementLines(around);
  const wanted = !around || starts!.has(line) || around.body.kind === "clause" ? line : around.line;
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
