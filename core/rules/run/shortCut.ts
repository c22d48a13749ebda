import type { PlainCycle, Reader } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";
import type { Inputs } from "./instance";

/** A row that is given up costs about as much as this many that are taken save. */
const COST_OF_GIVING_UP = 2;
const COST_OF_THROWING = 50;
const PATIENCE = 1000;

/** `init`, and `catch` in any row that the engines take, may switch rules and set parameters. */
const isAsWritten = ({ settings, rules, outline }: Runtime): boolean =>
  settings.every(({ size }) => size === 0) &&
  rules.every(({ active, index }) => active === outline.rules[index].enabled);

/** Takes rows through a ruleset's `PlainCycle`, for as long as that pays. */
export class ShortCut {
  private readonly readers: Reader[];
  private credit = PATIENCE;
  private hasCounted = false;

  private constructor(
    private readonly cycle: PlainCycle,
    private readonly runtime: Runtime,
    given: Inputs,
  ) {
    this.readers = runtime.variables.map(() => () => null);
    for (const [variable, value] of given) this.readers[variable] = () => value;
  }

  /** For a run whose `init` is over. */
  static of(runtime: Runtime, given: Inputs): ShortCut | undefined {
    const { program, outline, rules } = runtime;
    const suits =
      program.plainCycle &&
      given.every(([variable]) => outline.inputs.includes(variable)) &&
      !runtime.probe &&
      runtime.maxSteps >= rules.length;
    return suits ? new ShortCut(program.plainCycle!, runtime, given) : undefined;
  }

  /** By variable. */
  bind(columns: readonly (Reader | undefined)[]): void {
    columns.forEach((reader, variable) => reader && (this.readers[variable] = reader));
  }

  /** False if the row needs the engines, which then also meet any error in it. */
  takes(row: number): boolean {
    if (this.credit < 0) return false;
    if (!this.hasCounted && !isAsWritten(this.runtime)) {
      this.credit = -1;
      return false;
    }
    this.hasCounted = true;
    if (this.run(row, 1)) {
      this.credit++;
      return true;
    }
    this.credit -= COST_OF_GIVING_UP;
    this.run(row, -1);
    return false;
  }

  /** Comes before any other cycle, in which the firings so far must not seem to be. */
  settle(): void {
    if (!this.hasCounted) return;
    this.runtime.setFired(this.runtime.fired);
    this.runtime.line = 0;
    this.hasCounted = false;
  }

  private run(row: number, by: number): boolean {
    try {
      return this.cycle(this.readers, row, by);
    } catch {
      this.credit -= COST_OF_THROWING;
      return false;
    }
  }
}
