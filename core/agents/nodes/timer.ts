import { latenessAt, parseDuration } from "../../analytics";
import { countOf, notice, ReckonError } from "../../base";
import type { Memory } from "../running/checkpoint";
import type { Report } from "./stage";

const MOST_TICKS_IN_A_GAP = 10_000;

/** Falls due at every whole period after the first time that it is shown. */
export class Timer {
  /** In milliseconds. */
  private readonly period: number;
  private start = NaN;
  private ticks = 0;

  constructor(
    readonly name: string,
    every: number | string,
    /** The source whose rows' times it follows. Without one, it follows the machine's clock. */
    readonly source: string | undefined,
    private readonly report: Report,
  ) {
    this.period = 1000 * parseDuration(every, true);
    if (this.period < 1) throw new ReckonError("A timer's period must be 1 ms or more.");
  }

  /** On the machine's clock it starts afresh, and makes up no ticks for the time it was stopped. */
  readonly memory: Memory<[start: number, ticks: number] | null> = {
    save: () => (this.source && !Number.isNaN(this.start) ? [this.start, this.ticks] : null),
    restore: (saved) => {
      if (saved && this.source) [this.start, this.ticks] = saved;
    },
  };

  private get next(): number {
    return this.start + (this.ticks + 1) * this.period;
  }

  /** Whether `dueBy(now)` has anything to do. */
  heeds(now: number): boolean {
    return !(now < this.next && this.goesOn(now));
  }

  /** The times of the ticks up to `now`. If time has gone back, the timer starts afresh. */
  dueBy(now: number): number[] {
    if (!this.goesOn(now)) [this.start, this.ticks] = [now, 0];
    const missed = Math.floor((now - this.next) / this.period) + 1 - MOST_TICKS_IN_A_GAP;
    if (missed > 0) {
      this.ticks += missed;
      this.report(
        notice(
          "time-jumped",
          `The time jumped, and ${countOf(missed, "tick was", "ticks were")} left out.`,
        ),
      );
    }
    const due: number[] = [];
    for (; this.next <= now && due.length <= MOST_TICKS_IN_A_GAP; this.ticks++)
      due.push(Math.round(this.next));
    return due;
  }

  private goesOn(now: number): boolean {
    return now >= this.next - 2 * this.period - 1000 * latenessAt(now / 1000);
  }
}
