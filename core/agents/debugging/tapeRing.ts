import type { SavedState } from "../../rules";
import type { Tape, TapeStep } from "./tapeSchema";

export interface RingSize {
  snapshots: number;
  stepsEach: number;
}

type Segment = Pick<Tape, "state" | "firstRow" | "steps"> & { firstStep: number };

/** The recent past of a live ruleset, in bounded memory: snapshots, and the steps since each. */
export class TapeRing {
  private readonly segments: Segment[] = [];
  private stepCount = 0;
  private cycleCount = 0;

  constructor(
    private readonly size: RingSize,
    private readonly save: () => SavedState,
  ) {}

  /** Call just before the step is taken. Gives its number. */
  note(step: TapeStep): number {
    const { segments, size } = this;
    const isCycle = step.block === undefined;
    // A segment begins with a cycle if it can, so that a call is seen after the row before it.
    if ((segments.at(-1)?.steps.length ?? Infinity) >= size.stepsEach * (isCycle ? 1 : 2)) {
      const [firstRow, firstStep] = [this.cycleCount, this.stepCount];
      if (segments.push({ state: this.save(), firstRow, firstStep, steps: [] }) > size.snapshots)
        segments.shift();
    }
    segments[segments.length - 1].steps.push(step);
    if (isCycle) this.cycleCount++;
    return this.stepCount++;
  }

  /** What leads up to a step, and that step. Nothing, if it has been forgotten. */
  upTo(step: number): Pick<Tape, "state" | "firstRow" | "steps"> | undefined {
    const segment = this.segments.findLast(({ firstStep }) => firstStep <= step);
    if (!segment || step >= this.stepCount) return undefined;
    const { state, firstRow, firstStep, steps } = segment;
    return { state, firstRow, steps: steps.slice(0, step - firstStep + 1) };
  }
}
