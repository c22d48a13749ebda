import { warnOfInitialValues } from "../runtime/blankCells";
import type { PlainCycle, Reader } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";
import type { Inputs } from "./instance";

/** A row that is given up costs about as much as this many that are taken save. */
const COST_OF_GIVING_UP = 2;
const COST_OF_THROWING = 50;
const PATIENCE = 1000;

interface Way {
  run: PlainCycle["ways"][number];
  credit: number;
}

/** `init`, and `catch` in any row that the engines take, may switch rules and set parameters. */
const isAsWritten = ({ settings, rules, outline }: Runtime): boolean =>
  settings.every(({ size }) => size === 0) &&
  rules.every(({ active, index }) => active === outline.rules[index].enabled);

/** Takes rows through a ruleset's `PlainCycle`, for as long as that pays. */
export class ShortCut {
  private readonly readers: Reader[];
  private readonly ways: Way[];
  private hasCounted = false;

  private constructor(
    cycle: PlainCycle,
    private readonly runtime: Runtime,
    given: Inputs,
  ) {
    this.ways = cycle.ways.map((run) => ({ run, credit: PATIENCE }));
    this.readers = runtime.variables.map(() => () => null);
    for (const [variable, value] of given) this.readers[variable] = () => value;
  }

  /** For a run whose `init` is over. */
  static of(runtime: Runtime, given: Inputs): ShortCut | undefined {
    const { program, outline } = runtime;
    const suits =
      program.plainCycle &&
      given.every(([variable]) => outline.inputs.includes(variable)) &&
      !runtime.probe &&
      runtime.maxSteps >= program.plainCycle.steps;
    return suits ? new ShortCut(program.plainCycle!, runtime, given) : undefined;
  }

  /** By variable. */
  bind(columns: readonly (Reader | undefined)[]): void {
    columns.forEach((reader, variable) => reader && (this.readers[variable] = reader));
  }

  /** False if the row needs the engines, which then also meet any error in it. */
  takes(row: number, first: number): boolean {
    const { ways, runtime } = this;
    if (ways.length === 0) return false;
    if (!this.hasCounted && !isAsWritten(runtime)) {
      ways.length = 0;
      return false;
    }
    this.hasCounted = true;
    const { warnings } = runtime;
    const { dropped, ifLeft } = warnings;
    warnings.row = first + row;
    for (let at = 0; at < ways.length; at++) {
      const way = ways[at];
      if (ifLeft.size > 0) ifLeft.clear();
      if (this.run(way, row, 1)) {
        if (ifLeft.size > 0) warnOfInitialValues(runtime);
        way.credit++;
        return true;
      }
      this.run(way, row, -1);
      // The row's warnings will come again, and only those that are kept know their rows.
      warnings.dropped = dropped;
      if ((way.credit -= COST_OF_GIVING_UP) < 0) ways.splice(at--, 1);
    }
    return false;
  }

  /** Comes before any other cycle, in which the firings so far must not seem to be. */
  settle(): void {
    if (!this.hasCounted) return;
    this.runtime.setFired(this.runtime.fired);
    this.runtime.line = 0;
    this.hasCounted = false;
  }

  private run(way: Way, row: number, by: number): boolean {
    try {
      return way.run(this.readers, row, by);
    } catch {
      way.credit -= COST_OF_THROWING;
      return false;
    }
  }
}
