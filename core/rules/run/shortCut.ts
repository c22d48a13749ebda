import { inDomain } from "../runtime/operations/checks";
import type { PlainCycle } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";
import type { Value } from "../runtime/values";
import type { Inputs } from "./instance";

/** A row that is given up costs about as much as this many that are taken save. */
const COST_OF_GIVING_UP = 2;
const COST_OF_THROWING = 50;
const PATIENCE = 1000;

/** Takes rows through a ruleset's `PlainCycle`, for as long as that pays. */
export class ShortCut {
  private readonly values: Value[];
  private credit = PATIENCE;
  private hasCounted = false;

  private constructor(
    private readonly cycle: PlainCycle,
    private readonly runtime: Runtime,
    given: Inputs,
  ) {
    this.values = runtime.variables.map(() => null);
    for (const [variable, value] of given) this.values[variable] = value;
  }

  /** For a run whose `init` is over, and has left the rules and their settings as they are written. */
  static of(runtime: Runtime, given: Inputs): ShortCut | undefined {
    const { program, outline, rules } = runtime;
    const isAsWritten =
      runtime.settings.every(({ size }) => size === 0) &&
      rules.every(({ active, index }) => active === outline.rules[index].enabled) &&
      given.every(([variable]) => outline.inputs.includes(variable));
    const suits =
      program.plainCycle && isAsWritten && !runtime.probe && runtime.maxSteps >= rules.length;
    return suits ? new ShortCut(program.plainCycle!, runtime, given) : undefined;
  }

  /** False if the row needs the engines. Each reader gives the variable of its cell. */
  takes(
    row: number,
    readers: readonly ((row: number, runtime: Runtime) => Value)[],
    cells: Inputs,
  ): boolean {
    if (this.credit < 0) return false;
    const { runtime, values } = this;
    try {
      for (let at = 0; at < readers.length; at++) {
        const variable = cells[at][0];
        values[variable] = inDomain(readers[at](row, runtime), runtime.outline.variables[variable]);
      }
    } catch {
      // The step that follows meets the same error, and gives it its place.
      return false;
    }
    this.hasCounted = true;
    if (this.run(1)) return ++this.credit > 0;
    this.credit -= COST_OF_GIVING_UP;
    this.run(-1);
    return false;
  }

  /** Comes before any other cycle, in which the firings so far must not seem to be. */
  settle(): void {
    if (this.hasCounted) this.runtime.setFired(this.runtime.fired);
    this.hasCounted = false;
  }

  private run(by: number): boolean {
    try {
      return this.cycle(this.values, by);
    } catch {
      this.credit -= COST_OF_THROWING;
      return false;
    } finally {
      this.runtime.line = 0;
    }
  }
}
