import type { EpochRecord } from "../kinds/network/training/epochs";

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
