// Keeps a long chain of sub-goals off JavaScript's stack. Code that needs a sub-goal is abandoned,
// and run again once the sub-goal has been sought.
import type { Value } from "../../runtime/values";

/** Yields each variable that it needs, and is resumed with its value. */
export type Task<Result> = Generator<number, Result, Value>;

/** Runs the task of a variable, and those of the variables that it needs in turn. */
export function runNested(variable: number, taskOf: (variable: number) => Task<Value>): void {
  const tasks = [taskOf(variable)];
  let found: Value = null;
  while (tasks.length > 0) {
    const step: IteratorResult<number, Value> = tasks[tasks.length - 1].next(found);
    if (step.done) {
      tasks.pop();
      found = step.value;
    } else tasks.push(taskOf(step.value));
  }
}

const POSTPONED = new Error("a sub-goal was postponed outside an attempt");

export class Postponer {
  /** What the running attempt has read, so that it sees the same each time that it starts. */
  private reads: Value[] | undefined;
  private position = 0;
  private wanted = 0;

  /** Runs work that changes nothing before its last read. */
  *attempt<Result>(work: () => Result): Task<Result> {
    const reads: Value[] = [];
    for (;;) {
      this.reads = reads;
      this.position = 0;
      try {
        return work();
      } catch (error) {
        if (error !== POSTPONED) throw error;
      } finally {
        this.reads = undefined;
      }
      reads.push(yield this.wanted);
    }
  }

  read(variable: number, find: (variable: number) => Value): Value {
    const { reads } = this;
    if (!reads) return find(variable);
    if (this.position === reads.length) reads.push(find(variable));
    return reads[this.position++];
  }

  /** Abandons the running attempt, if there is one, until the variable has been sought. */
  postpone(variable: number): void {
    if (!this.reads) return;
    this.wanted = variable;
    throw POSTPONED;
  }
}
