import type { Clause } from "./clause";
import type { Procedure } from "./procedure";
import type { Pattern, Slots } from "./patterns";
import type { Search } from "./search";
import type { Frame } from "./stacks";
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
  /** Makes the new variables in `args`. */
  Fresh,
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
  /** Has a function to `run` in place of instructions. */
  Run,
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
  /** `name/arity` of the built-in predicate. */
  key = "";
  /** Returns the frame to go on with, or nothing if it fails. */
  run: ((frame: Frame, search: Search, depth: number) => Frame | undefined) | undefined = undefined;
  /** See `prunes`. */
  isPruning: boolean | undefined = undefined;
  effect: ((slots: Slots, search: Search) => void) | undefined = undefined;

  /** `clause` is missing in the library and in a goal made during the run. */
  constructor(
    readonly op: Op,
    readonly clause?: Clause,
  ) {}
}

export const PROCEED = new Instruction(Op.Proceed);

export function running(run: Instruction["run"], isPruning = false): Instruction {
  const instruction = new Instruction(Op.Run);
  instruction.run = run;
  instruction.isPruning = isPruning;
  return instruction;
}

/** Whether the code from here on may cut off a choice point that was made before it. */
export function prunes(start: Instruction): boolean {
  if (start.isPruning !== undefined) return start.isPruning;
  const steps = new Set([start]);
  for (const { next, otherwise } of steps) steps.add(next).add(otherwise ?? next);
  const own = new Set([...steps].filter(({ op }) => op === Op.Try).map(({ slot }) => slot));
  return (start.isPruning = [...steps].some(
    ({ op, slot }) =>
      op === Op.Cut || ([Op.CutTo, Op.Commit, Op.SoftCommit].includes(op) && !own.has(slot)),
  ));
}
