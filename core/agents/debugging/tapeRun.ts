import { ReckonError } from "../../base";
import { type Compiled, type Host, type Outputs, RuleRun, type RunResult } from "../../rules";
import type { Tape, TapeStep } from "./tapeSchema";

/** Plays a tape for the debugger. Each row is a cycle with the calls that followed it. */
export class TapeRun extends RuleRun {
  private readonly opening: TapeStep[] = [];
  private readonly stepsOfRows: TapeStep[][] = [];

  constructor(
    compiled: Compiled,
    host: Host,
    private readonly tape: Tape,
  ) {
    super(compiled, host, {});
    for (const step of tape.steps) {
      if (step.block === undefined) this.stepsOfRows.push([]);
      (this.stepsOfRows.at(-1) ?? this.opening).push(step);
    }
  }

  override get cycleCount(): number {
    return this.tape.firstRow + this.stepsOfRows.length;
  }

  override start(): void {
    const { memory, probe } = this.instance.runtime;
    this.instance.restore(this.tape.state);
    for (const fact of memory.all()) probe?.assert(fact);
    this.play(this.opening);
  }

  override cycle(row = 0): Outputs {
    this.play(this.stepsOfRows[row - this.tape.firstRow]);
    return this.instance.outputs();
  }

  /** The agent did not quit here. */
  override finish(): RunResult {
    return this.result();
  }

  private play(steps: TapeStep[]): void {
    const { instance, tape } = this;
    for (const step of steps) {
      const { block, values, clock } = step;
      try {
        if (block !== undefined) instance.call(block, values, clock);
        else {
          const given = Object.fromEntries(tape.inputs.map((name, at) => [name, values[at]]));
          instance.cycle(instance.readInputs(given), clock);
        }
      } catch (error) {
        // The agent reported it and went on.
        if (!(error instanceof ReckonError) || step === tape.steps.at(-1)) throw error;
      }
    }
  }
}
