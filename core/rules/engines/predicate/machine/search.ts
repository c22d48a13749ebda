import type { Runtime } from "../../../runtime/runtime";
import { Bindings } from "./bindings";
import type { Database } from "./database";
import { match, Shape, type Slots } from "./patterns";
import type { Clause } from "./procedure";
import { resolve, sameAtomic, type Term, Variable } from "./terms";
import type { Origin } from "./tracing";

export type Host = Pick<Runtime, "budget" | "fired" | "probe" | "random" | "print">;

/** One call of a Predicate block: what the machine and the built-in predicates share. */
export class Search {
  readonly bindings = new Bindings();
  /** The value of each `$name`, by the index of its variable. */
  readonly inputs: Term[] = [];
  /** In a debugged run, the goal that is being called. */
  origin: Origin = { site: 0, parent: -1, goal: -1 };
  /** After an error, the last clause of the block that ran. */
  culprit: Clause | undefined;
  private line = "";

  constructor(
    readonly database: Database,
    readonly host: Host,
  ) {}

  unify(a: Term, b: Term): boolean {
    return this.bindings.unify(a, b);
  }

  /** Unifies a clause's head with the arguments at the front of `slots`, and fills the others. */
  matchHead({ patterns, positions, inputs }: Clause, slots: Slots): boolean {
    if (inputs !== undefined) for (const { slot, index } of inputs) slots[slot] = this.inputs[index];
    const { bindings } = this;
    for (let at = 0; at < patterns.length; at++) {
      const pattern = patterns[at];
      const given = slots[positions[at]];
      if (pattern.shape === Shape.Constant && typeof pattern.term !== "object") {
        const term = resolve(given);
        if (term instanceof Variable) bindings.bind(term, pattern.term);
        else if (!sameAtomic(pattern.term, term)) return false;
      } else if (!match(pattern, given, slots, bindings)) return false;
    }
    return true;
  }

  /** Prints each line when it is complete. */
  write(text: string): void {
    const [first, ...others] = text.split("\n");
    this.line += first;
    for (const next of others) {
      this.host.print(this.line);
      this.line = next;
    }
  }

  get column(): number {
    return this.line.length;
  }

  flush(): void {
    if (this.line !== "") this.write("\n");
  }
}
