import { expect } from "vitest";
import { seriousViolations } from "./accessibility";
import type { App } from "./app";

/** Has axe check the window as it is, and takes its screenshots if those are asked for. */
export async function inspect(app: App, name: string) {
  await app.screenshots(name);
  expect.soft(await seriousViolations(app)).toEqual([]);
}
