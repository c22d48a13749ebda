// How a training goes. An epoch is one of its kind's steps, such as a pass over the rows.

export interface EpochRecord {
  /** From 1. */
  epoch: number;
  trainingLoss: number;
  /** Null if no rows are held out for validation. */
  validationLoss: number | null;
  rate: number;
}

export interface EpochProgress {
  /** Epochs finished, and the most that there will be. */
  epoch: number;
  epochs: number;
  /** The epochs finished since the last report. */
  records: EpochRecord[];
  rowsPerSecond: number;
  /** If no early stop comes. */
  secondsLeft: number;
  /** With `auto`: the algorithm that this is about, and whether it has ended. */
  candidate?: string;
  isDone?: boolean;
}

export type Ending = "finished" | "patience" | "stopped" | "diverged";

export interface Course {
  history: EpochRecord[];
  /** The epoch that was kept; 0 if training was stopped within the first. */
  bestEpoch: number;
  ending: Ending;
  rowsPerSecond: number;
}

export const ONE_STEP: Course = { history: [], bestEpoch: 0, ending: "finished", rowsPerSecond: 0 };

/** At most about `most` evenly spaced epochs, always with the first, the last and `kept`. */
export function thinHistory(
  history: readonly EpochRecord[],
  most: number,
  kept?: number,
): EpochRecord[] {
  const stride = Math.ceil(history.length / most);
  return history.filter(
    ({ epoch }, at) => at % stride === 0 || at === history.length - 1 || epoch === kept,
  );
}
