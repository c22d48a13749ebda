import type { TrainingControl } from "./control";

const SLICE_MS = 34;
const PAUSE_POLL_MS = 20;

// Where it exists, setImmediate lets messages in without a timer's idle millisecond.
const defer: (resume: () => void) => unknown = globalThis.setImmediate ?? setTimeout;

/** Cuts long work into slices, between which the thread's event loop runs. */
export class Pacer {
  private readonly started = performance.now();
  private sliceStarted = this.started;
  private paused = 0;

  constructor(private readonly control?: TrainingControl) {}

  get isDue(): boolean {
    return performance.now() - this.sliceStarted >= SLICE_MS || this.control?.isPaused === true;
  }

  /** The time so far, without pauses. */
  get seconds(): number {
    return (performance.now() - this.started - this.paused) / 1000;
  }

  /** Lets the event loop run, for as long as the control is paused. */
  async breathe(): Promise<void> {
    await new Promise<void>((resume) => defer(resume));
    const before = performance.now();
    while (this.control?.isPaused) await new Promise((resume) => setTimeout(resume, PAUSE_POLL_MS));
    this.sliceStarted = performance.now();
    this.paused += this.sliceStarted - before;
  }
}
