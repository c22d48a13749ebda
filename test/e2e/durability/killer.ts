import { type FSWatcher, watch } from "node:fs";
import { kill } from "./processes";

export interface Moment {
  victim: "all" | "main";
  delayMs: number;
  /** The delay runs from the next write in this folder, and not from now. */
  afterWriteIn?: string;
}

/** Kills the app at `moment`, or at the end of `act` if that comes first. */
export async function killDuring(mainPid: number, moment: Moment, act: () => Promise<unknown>) {
  let timer: NodeJS.Timeout | undefined;
  let watcher: FSWatcher | undefined;
  const due = new Promise<false>((resolve) => {
    const countDown = () => (timer ??= setTimeout(() => resolve(false), moment.delayMs));
    if (moment.afterWriteIn) watcher = watch(moment.afterWriteIn, countDown);
    else countDown();
  });
  let isCompleted, wasAlive;
  try {
    isCompleted = await Promise.race([due, act().then(() => true)]);
  } finally {
    wasAlive = kill(mainPid, moment.victim);
    clearTimeout(timer);
    watcher?.close();
  }
  return { isCompleted, wasAlive };
}
