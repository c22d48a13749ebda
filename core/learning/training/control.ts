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
