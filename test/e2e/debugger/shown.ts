import type { Locator } from "playwright-core";
import { expect } from "vitest";

/** Waits for a part's text, with its spacing made even, to meet an expectation. */
export const textOf = (part: Locator) =>
  expect.poll(async () => (await part.allInnerTexts()).join(" ").replace(/\s+/g, " "));
