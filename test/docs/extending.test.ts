import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { runExamples } from "./examples";

const scratch = scratchFolder();
const page = readFileSync("docs/extending.md", "utf8");

test("the plug-in's engine prints what the page shows", () => {
  const [{ shown, actual }] = runExamples(page, scratch);
  expect(actual).toBe(shown);
});

test("the files that the steps name exist", () => {
  const paths = [...page.matchAll(/`((?:core|test)\/[^`]+)`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(10);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});
