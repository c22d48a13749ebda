/** The machine's two stacks. They are linked lists on the heap, so depth costs the host nothing. */
import type { Attempts, Instruction } from "./instructions";
import type { Slots } from "./patterns";
import type { Link } from "./clause";
import type { Term } from "./terms";
import type { Origin } from "./tracing";

/** What is left to do when a call returns. As in `terms.ts`, `declare` spares a field initialiser. */
export class Frame {
  declare readonly code: Instruction;
  declare readonly slots: Slots;
  /** The choice point to which a cut in this clause goes back. */
  declare readonly cut: Choice | undefined;
  declare readonly caller: Frame | undefined;
  declare readonly depth: number;
  /** For `Proved`: the number of nested last calls of one clause that this frame stands for. */
  declare readonly repeats: number;

  constructor(
    code: Instruction,
    slots: Slots,
    cut: Choice | undefined,
    caller: Frame | undefined,
    depth: number,
    repeats: number,
  ) {
    this.code = code;
    this.slots = slots;
    this.cut = cut;
    this.caller = caller;
    this.depth = depth;
    this.repeats = repeats;
  }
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
}

/** Where to resume after a failure: at the next clause, if there is a `link`, or else at `resume`. */
export class Choice {
  declare readonly previous: Choice | undefined;
  declare readonly trail: number;
  declare readonly boundary: number;
  /** With a `link`, the frame to return to. */
  declare resume: Frame | undefined;
  declare readonly link: Link | undefined;
  declare readonly args: Slots;
  declare readonly generation: number;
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
    link: Link | undefined,
    args: Slots,
    generation: number,
  ) {
    this.previous = previous;
    this.trail = trail;
    this.boundary = boundary;
    this.resume = resume;
    this.link = link;
    this.args = args;
    this.generation = generation;
    this.height = previous === undefined ? 1 : previous.height + 1;
    this.extras = this.origin = undefined;
    this.path = -1;
  }
}
