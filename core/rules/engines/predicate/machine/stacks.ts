/** The machine's two stacks. They are linked lists on the heap, so depth costs the host nothing. */
import type { Link } from "./clause";
import { Ball, Overload } from "./errors";
import type { Attempts, Instruction } from "./instructions";
import type { Slots } from "./patterns";
import type { Search } from "./search";
import type { Table } from "./tables";
import { resolve, type Term, Variable } from "./terms";
import type { Origin } from "./tracing";

/** What is left to do when a call returns. As in `terms.ts`, `declare` spares a field initialiser. */
export class Frame {
  declare readonly code: Instruction;
  declare readonly slots: Slots;
  /** The choice point to which a cut in this clause goes back. */
  declare readonly cut: Choice | undefined;
  declare readonly caller: Frame | undefined;
  declare readonly depth: number;
  /**
   * Generated code keeps its first three values here, and only the others in `slots`. For `Proved`,
   * `first` is the number of nested last calls of one clause that this frame stands for.
   */
  declare readonly first: Term;
  declare readonly second: Term | undefined;
  declare readonly third: Term | undefined;

  constructor(
    code: Instruction,
    slots: Slots,
    cut: Choice | undefined,
    caller: Frame | undefined,
    depth: number,
    first: Term,
    second?: Term,
    third?: Term,
  ) {
    this.code = code;
    this.slots = slots;
    this.cut = cut;
    this.caller = caller;
    this.depth = depth;
    this.first = first;
    this.second = second;
    this.third = third;
  }
}

/** A call of `catch/3`. `exited` is bound while its goal is not running. */
interface Catcher {
  pattern: Term;
  exited: Term;
  caught: Term;
}

/** What only some choice points need. */
interface Extras {
  attempts?: Attempts;
  catcher?: Catcher;
  /** The table that is being filled above it. */
  table?: Table;
}

/** Tries the clauses of a compiled predicate that a choice point has left. */
type Retry = (search: Search, choice: Choice) => Frame | undefined;

/** Where to resume after a failure: at the next clause, if there is a `link`, or else at `resume`. */
export class Choice {
  declare readonly previous: Choice | undefined;
  declare readonly trail: number;
  declare readonly boundary: number;
  /** With a `link`, the frame to return to. */
  declare resume: Frame | undefined;
  declare readonly link: Link | Retry | undefined;
  declare readonly args: Slots;
  /** With a `Retry`, the position of the next clause. */
  declare readonly generation: number;
  /** With a `Retry`, the first three arguments, so that `args` has only the others. */
  declare readonly first: Term | undefined;
  declare readonly second: Term | undefined;
  declare readonly third: Term | undefined;
  declare readonly height: number;
  declare extras: Extras | undefined;
  /** In a debugged run: the probe's path, and the goal that was running. */
  declare path: number;
  declare origin: Origin | undefined;

  constructor(
    previous: Choice | undefined,
    trail: number,
    boundary: number,
    resume: Frame | undefined,
    link: Link | Retry | undefined,
    args: Slots,
    generation: number,
    first?: Term,
    second?: Term,
    third?: Term,
  ) {
    this.previous = previous;
    this.trail = trail;
    this.boundary = boundary;
    this.resume = resume;
    this.link = link;
    this.args = args;
    this.generation = generation;
    this.first = first;
    this.second = second;
    this.third = third;
    this.height = previous === undefined ? 1 : previous.height + 1;
    this.extras = this.origin = undefined;
    this.path = -1;
  }
}

// Pushes on the machine's stacks, and unwinds them.

/** Calls that wait for a return, or choice points. More would exhaust memory. */
const DEEPEST = 3_000_000;
export const NO_SLOTS: Slots = [];

export function checkDepth(depth: number): number {
  if (depth > DEEPEST) throw new Overload("The recursion is more than 3,000,000 calls deep.");
  return depth;
}

/** Completes a new choice point, and makes it the newest. */
export function mark(choice: Choice, search: Search, extras?: Extras): Choice {
  const { probe } = search.host;
  checkDepth(choice.height);
  search.bindings.boundary = choice.boundary;
  search.choice = choice;
  choice.extras = extras;
  if (probe) {
    choice.path = probe.path;
    choice.origin = search.origin;
  }
  return choice;
}

/** A choice point that resumes at a frame. */
export function branch(at: Frame, search: Search, extras?: Extras): Choice {
  const { top, age } = search.bindings;
  const choice = new Choice(search.choice, top, age, at, undefined, NO_SLOTS, 0);
  return mark(choice, search, extras);
}

/** Drops the choice points that are newer than this one. */
export function cutTo(choice: Choice | undefined, search: Search): void {
  search.choice = choice;
  search.bindings.boundary = choice === undefined ? 0 : choice.boundary;
}

export function reportBacktrack({ origin, path }: Choice, search: Search): void {
  if (origin === undefined) return;
  search.origin = origin;
  search.host.probe?.backtrack(path);
}

/** Undoes the search as far as the `catch/3` that takes a ball, or throws it on. */
export function findCatcher(thrown: Ball, search: Search): Choice {
  const { bindings } = search;
  const ball = bindings.copy(thrown.term);
  for (let choice = search.choice; choice; choice = choice.previous) {
    if (choice.extras?.table) search.tables.abandon(choice.extras.table);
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
    ? new Frame(
        proved,
        NO_SLOTS,
        undefined,
        caller.caller,
        caller.depth,
        (caller.first as number) + count,
      )
    : new Frame(proved, NO_SLOTS, undefined, caller, caller.depth, count);
}
