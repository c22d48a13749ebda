import type { Runtime } from "../../../runtime/runtime";
import { Bindings } from "./bindings";
import type { Clause } from "./clause";
import type { Database } from "./database";
import { checkSize, OutOfSteps } from "./errors";
import { match, type Slots } from "./patterns";
import type { Choice } from "./stacks";
import { Tables } from "./tables";
import { isVariable, resolve, sameAtomic, type Term } from "./terms";
import type { Origin } from "./tracing";
import { variableNamer } from "./write";

type Host = Pick<
  Runtime,
  | "budget"
  | "fired"
  | "firedInCall"
  | "rules"
  | "probe"
  | "random"
  | "print"
  | "rule"
  | "untilCheck"
  | "checkMemory"
>;

const STEPS_BETWEEN_CHECKS = 2048;

/** One call of a Predicate block: what the machine and the built-in predicates share. */
export class Search {
  readonly bindings = new Bindings();
  /** The value of each `$name`, by the index of its variable. */
  readonly inputs: Term[] = [];
  /** In a debugged run, the goal that is being called. */
  origin: Origin = { site: 0, parent: -1, goal: -1 };
  /** The newest choice point. */
  choice: Choice | undefined = undefined;
  readonly tables: Tables = new Tables(this);
  /** The rule of the last clause of the block that ran, or −1. */
  culprit = -1;
  /** When the budget falls below this, it is time to `pause`. */
  pauseAt = 0;
  private line = "";
  readonly nameOf = variableNamer();

  constructor(
    readonly database: Database,
    readonly host: Host,
  ) {
    this.pauseAt = Math.max(0, host.budget - STEPS_BETWEEN_CHECKS);
  }

  step(): void {
    if (--this.host.budget < this.pauseAt) this.pause();
  }

  /** Ends a search that has used up its steps or the memory. */
  pause(): void {
    const { budget } = this.host;
    if (budget < 0) throw new OutOfSteps();
    this.pauseAt = Math.max(0, budget - STEPS_BETWEEN_CHECKS);
    this.bindings.tidy();
    this.checkMemory();
  }

  /** Before a built-in predicate, which may make much in one step. */
  beware(): void {
    if (--this.host.untilCheck < 0) this.checkMemory();
  }

  private checkMemory(): void {
    const { host, culprit } = this;
    const { rule } = host;
    host.rule = culprit >= 0 ? host.rules[culprit] : null;
    host.checkMemory(true);
    host.rule = rule;
  }

  unify(a: Term, b: Term): boolean {
    return this.bindings.unify(a, b);
  }

  /** Counts a step for each item that a built-in predicate makes out of nothing. */
  spend(items: number): void {
    checkSize(items);
    if ((this.host.budget -= items) < this.pauseAt) this.pause();
  }

  /** Unifies a clause's head with the arguments at the front of `slots`, and fills the others. */
  matchHead({ head, patterns, inputs }: Clause, slots: Slots): boolean {
    const { bindings } = this;
    if (patterns === undefined) return this.matchFact(head, 0, slots, head.length);
    if (inputs !== undefined)
      for (const { slot, index } of inputs) slots[slot] = this.inputs[index];
    for (let at = 0; at < patterns.length; at++) {
      const pattern = patterns[at];
      if (!match(pattern, slots[pattern.position], slots, bindings)) return false;
    }
    return true;
  }

  /** Unifies arguments with the atomic terms that start at `from`. */
  matchFact(terms: readonly Term[], from: number, args: Slots, arity: number): boolean {
    for (let at = 0; at < arity; at++) {
      const term = resolve(args[at]);
      if (isVariable(term)) this.bindings.bind(term, terms[from + at]);
      else if (!sameAtomic(terms[from + at], term)) return false;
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
