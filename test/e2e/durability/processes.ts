import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import type { App } from "../app";

/** The app's main process leads a group that holds all the others. False if they had ended. */
export function kill(mainPid: number, victim: "all" | "main") {
  try {
    return process.kill(victim === "all" ? -mainPid : mainPid, "SIGKILL");
  } catch {
    return false;
  }
}

/** The command lines of the app's processes that have not ended. */
export function survivors(mainPid: number) {
  return execFileSync("ps", ["-A", "-o", "pgid=,stat=,args="], { encoding: "utf8" })
    .split("\n")
    .filter((line) => new RegExp(`^ *${mainPid} +[^Z ]`).test(line));
}

export const expectNoSurvivors = (mainPid: number) =>
  expect.poll(() => survivors(mainPid), { interval: 20 }).toEqual([]);

export const killHelpers = (app: App, name: "Reckon job" | "Reckon store") =>
  app.electron.evaluate(({ app }, name) => {
    for (const each of app.getAppMetrics())
      if (each.name === name) process.kill(each.pid, "SIGKILL");
  }, name);
