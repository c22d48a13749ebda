/** The machine's two stacks. They are linked lists on the heap, so depth costs the host nothing. */
import type { Attempts, Instruction } from "./instructions";
import type { Slots } from "./patterns";
import type { Link } from "./clause";
import type { Term } from "./terms";
import type { Origin } from "./tracing";

/** What is left to do when a call returns. */
export class Frame {
  constructor(
    readonly code: Instruction,
    readonly slots: Slots,
    /** The choice point to which a cut in this clause goes back. */
    readonly cut: Choice | undefined,
    readonly caller: Frame | undefined,
    readonly depth: number,
    /** For `Proved`: the number of nested last calls of one clause that this frame stands for. */
    readonly repeats: number,
  ) {}
}

/** A call of `catch/3`. `exited` is bound while its goal is not running. */
interface Catcher {
  pattern: Term;
  exited: Term;
  caught: Term;
}

/** What only some choice points need. */
export interface Extras {
  attempts?: Attempts;
  catcher?: Catcher;
  /** In a debugged run: the probe's path, and the goal that was running. */
  path?: number;
  origin?: Origin;
}

/** Where to resume after a failure: at the next clause, if there is a `link`, or else at `resume`. */
export class Choice {
  extras: Extras | undefined = undefined;
  readonly height: number;

  constructor(
    readonly previous: Choice | undefined,
    readonly trail: number,
    readonly boundary: number,
    /** With a `link`, the frame to return to; it also holds the call's arguments. */
    public resume: Frame | undefined,
    readonly link: Link | undefined,
    readonly args: Slots,
    readonly generation: number,
  ) {
    this.height = previous === undefined ? 1 : previous.height + 1;
  }
}
