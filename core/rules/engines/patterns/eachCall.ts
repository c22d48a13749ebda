import type { Runner } from "../../runtime/engine";
import type { LiveBlock } from "../../runtime/program";
import type { Remembered } from "./patternRunner";

interface Forgetful extends Runner {
  /** Lets every match fire again. */
  forget(): void;
  mark(): () => boolean;
  /** A list for each `when` rule. */
  save(): Remembered[][];
  restore(saved: unknown): void;
}

/**
 * A block with parameters answers a question, so each call matches afresh. A call within a call
 * has a runner of its own, and leaves alone what the outer one has fired.
 */
export function runnerFor(block: LiveBlock, create: () => Forgetful): Runner {
  if (block.parameters.length === 0) return create();
  const runners = [create()];
  let depth = 0;
  let rewinders: (() => boolean)[] | undefined;
  return {
    infer() {
      const runner = (runners[depth++] ??= create());
      if (rewinders && rewinders.length < depth) rewinders.push(runner.mark());
      try {
        runner.forget();
        runner.infer();
      } finally {
        depth--;
      }
    },
    mark() {
      const marks = (rewinders = runners.map((runner) => runner.mark()));
      return () => marks.every((rewind) => rewind());
    },
    // Only the grounds of logical facts are worth keeping, each runner's after the one before.
    save: () => runners.flatMap((runner) => runner.save()),
    restore(saved) {
      const rules = saved as unknown[];
      const count = block.rules.length - block.assertions.length;
      for (let at = 0; at * count < rules.length; at++)
        (runners[at] ??= create()).restore(rules.slice(at * count, (at + 1) * count));
    },
  };
}
