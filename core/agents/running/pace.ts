import { Pacer } from "../../learning";

const POLL_MS = 20;
const MOST_SECONDS_OWED = 0.25;

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((wake) => setTimeout(wake, milliseconds));

/** The controls of a running agent. They may be changed at any time. */
export class Pace {
  isPaused = false;
  isStopped = false;
  /** For replays. */
  rowsPerSecond = Infinity;
  private readonly pacer = new Pacer();
  private owed = 1;
  private last = performance.now();

  /** Waits until some of the `wanted` rows may go, and says how many: none, once it is stopped. */
  async allow(wanted: number, isReplay: boolean): Promise<number> {
    if (this.pacer.isDue) await this.pacer.breathe();
    for (; !this.isStopped; await sleep(POLL_MS)) {
      const now = performance.now();
      const seconds = (now - this.last) / 1000;
      this.last = now;
      if (this.isPaused) continue;
      if (!isReplay || this.rowsPerSecond === Infinity) return wanted;
      const most = 1 + this.rowsPerSecond * MOST_SECONDS_OWED;
      this.owed = Math.min(most, this.owed + seconds * this.rowsPerSecond);
      const allowed = Math.min(wanted, Math.floor(this.owed));
      this.owed -= allowed;
      if (allowed > 0) return allowed;
    }
    return 0;
  }
}
