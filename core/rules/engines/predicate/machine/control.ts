/** Pushes on the machine's stacks, and unwinds them. */
import { Ball, Overload } from "./errors";
import type { Instruction } from "./instructions";
import type { Slots } from "./patterns";
import type { Search } from "./search";
import { Choice, type Extras, Frame } from "./stacks";
import { resolve, Variable } from "./terms";

/** Calls that wait for a return, or choice points. More would exhaust memory. */
const DEEPEST = 3_000_000;
const NO_SLOTS: Slots = [];

export function checkDepth(depth: number): number {
  if (depth > DEEPEST) throw new Overload("The recursion is more than 3,000,000 calls deep.");
  return depth;
}

/** Completes a new choice point. */
export function mark(choice: Choice, search: Search, extras?: Extras): Choice {
  const { probe } = search.host;
  checkDepth(choice.height);
  search.bindings.boundary = choice.boundary;
  choice.extras = extras;
  if (probe) {
    choice.path = probe.path;
    choice.origin = search.origin;
  }
  return choice;
}

/** A choice point that resumes at a frame. */
export function branch(
  previous: Choice | undefined,
  at: Frame,
  search: Search,
  extras?: Extras,
): Choice {
  const { trail, age } = search.bindings;
  return mark(new Choice(previous, trail.length, age, at, undefined, at.slots, 0), search, extras);
}

export function reportBacktrack({ origin, path }: Choice, search: Search): void {
  if (origin === undefined) return;
  search.origin = origin;
  search.host.probe?.backtrack(path);
}

/** Undoes the search as far as the `catch/3` that takes a ball, or throws it on. */
export function findCatcher(thrown: Ball, top: Choice | undefined, search: Search): Choice {
  const { bindings } = search;
  const ball = bindings.copy(thrown.term);
  for (let choice = top; choice; choice = choice.previous) {
    const catcher = choice.extras?.catcher;
    if (!catcher || !(resolve(catcher.exited) instanceof Variable)) continue;
    bindings.undo(choice.trail);
    if (!bindings.tentatively(() => bindings.unify(catcher.pattern, ball))) continue;
    bindings.unify(catcher.pattern, ball);
    bindings.unify(catcher.caught, "true");
    reportBacktrack(choice, search);
    return choice;
  }
  throw new Ball(ball);
}

/** Adds firings to count on return. A clause that calls itself last keeps to one frame. */
export function expecting({ otherwise }: Instruction, caller: Frame, count: number): Frame {
  const proved = otherwise as Instruction;
  return caller.code === proved
    ? new Frame(proved, NO_SLOTS, undefined, caller.caller, caller.depth, caller.repeats + count)
    : new Frame(proved, NO_SLOTS, undefined, caller, caller.depth, count);
}
