const [PAUSED, STOPPED, RATE] = [0, 1, 2];

/** Steers a training from outside. It lives in shared memory, so every thread obeys it. */
export class TrainingControl {
  private readonly state: Float64Array;

  constructor(readonly buffer = new SharedArrayBuffer(24)) {
    this.state = new Float64Array(buffer);
  }

  pause(): void {
    this.state[PAUSED] = 1;
  }

  resume(): void {
    this.state[PAUSED] = 0;
  }

  /** Ends the training, which then returns its best epoch. */
  stop(): void {
    this.state[STOPPED] = 1;
  }

  setRate(rate: number): void {
    if (rate > 0 && Number.isFinite(rate)) this.state[RATE] = rate;
  }

  get isPaused(): boolean {
    return this.state[PAUSED] === 1 && !this.isStopped;
  }

  get isStopped(): boolean {
    return this.state[STOPPED] === 1;
  }

  /** The rate that was set mid-run, if any. */
  get rate(): number | undefined {
    return this.state[RATE] || undefined;
  }
}

/** Whether a training has been stopped, or has reached its deadline. */
export function isOver({
  control,
  deadline = Infinity,
}: {
  control: TrainingControl;
  deadline?: number;
}): boolean {
  return control.isStopped || Date.now() >= deadline;
}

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
