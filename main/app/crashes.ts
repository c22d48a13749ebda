import { notice, type Notice } from "../../core/base";

const REMEMBERED_MS = 60_000;

/** An open tab may be the cause of a crash, and would cause the next as soon as it is restored. */
export type Remedy = "restart" | "closeTabs" | "closeProject" | "giveUp";

/** For the first crash within a minute, the second, and so on. */
const REMEDIES: Remedy[] = ["restart", "restart", "closeTabs", "closeProject"];

/** Tells a crash from a loop of crashes. */
export class Crashes {
  private times: number[] = [];

  /** Counts a crash, and says what to do about it. */
  record(now = Date.now()): Remedy {
    this.times = [...this.times.filter((time) => now - time < REMEMBERED_MS), now];
    return REMEDIES.at(this.times.length - 1) ?? "giveUp";
  }
}

/** `what` is the subject of a sentence. */
export function describeCrash(what: string, remedy: Remedy): Notice {
  const reason = {
    restart: `${what} stopped and was started again.`,
    closeTabs: `${what} stopped several times, so the tabs were closed.`,
    closeProject: `${what} kept stopping, so the project was closed.`,
    giveUp: `${what} keeps stopping, so Reckon has to close.`,
  }[remedy];
  const text =
    "What you had finished is saved. Work that was still running has to be started again.";
  return notice("crash", reason, { remedies: [{ text }] });
}
