import type { Clause } from "./clause";
import type { Procedure } from "./procedure";
import type { Pattern, Slots } from "./patterns";
import type { Search } from "./search";
import type { Term } from "./terms";

export const enum Op {
  /** Calls `procedure` with `args`. */
  Call,
  /** Returns from the clause. */
  Proceed,
  /** Calls `builtin` with `args`. */
  Builtin,
  /** Builds `args[0]` and matches `args[1]` with it. */
  Unify,
  /** Computes `args[0]` and matches `args[1]` with it. */
  Is,
  /** Compares two numbers, and goes on at `otherwise`, if there is one, instead of failing. */
  Compare,
  /** Makes a choice point that resumes at `otherwise`, and keeps it in `slot`. */
  Try,
  /** Cuts back to the call of the clause. */
  Cut,
  /** Cuts back to the choice point in `slot`, which stays. */
  CutTo,
  /** Cuts back to the choice point in `slot`, and drops that too. */
  Commit,
  /** Disarms the choice point in `slot`, and keeps those after it. */
  SoftCommit,
  /** `call/N`. */
  Meta,
  /** Makes the choice point that `throw` looks for. */
  Catch,
  /** Arranges that the clause returns through `otherwise`, which is its `Proved`. */
  Expect,
  /** Marks a frame that counts a firing when it is returned through. It is never run. */
  Proved,
  /** Runs `effect`. */
  Effect,
  Fail,
  Solution,
}

/** The outcomes of `Compare`, as bits of its `slot`. */
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;

/**
 * The attempts of a predicate that may succeed more than once, each true if it unified. The last is
 * returned rather than yielded, so that it leaves no choice point.
 */
export type Attempts = Iterator<boolean, boolean>;

/** Gets its arguments resolved. */
export type Builtin = (args: Term[], search: Search) => boolean | Attempts;

const NO_ARGS: Pattern[] = [];

/** One step of a clause's body. The steps are linked, and branches join again. */
export class Instruction {
  next: Instruction = this;
  otherwise: Instruction | undefined = undefined;
  args = NO_ARGS;
  slot = 0;
  procedure: Procedure | undefined = undefined;
  builtin: Builtin | undefined = undefined;
  effect: ((slots: Slots, search: Search) => void) | undefined = undefined;

  /** `clause` is missing in the library and in a goal made during the run. */
  constructor(
    readonly op: Op,
    readonly clause?: Clause,
  ) {}
}

export const PROCEED = new Instruction(Op.Proceed);
