import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../main/library/index";
import { NODE } from "../support/cli";
import { scratchFolder } from "../support/scratch";

const scratch = scratchFolder();
const page = readFileSync("docs/library.md", "utf8");

test("the page's examples print what their comments say", () => {
  for (const source of ["resources/example", "resources/example/generated"])
    cpSync(source, scratch.folder, { recursive: true });
  mkdirSync(scratch.path("node_modules"));
  symlinkSync(resolve("."), scratch.path("node_modules/reckon-workbench"), "junction");
  const code = [...page.matchAll(/^```js\n([^]*?)^```/gm)].map((match) => match[1]).join("");
  const shown = [...code.matchAll(/\/\/ → (.*)/g)].map((match) => match[1]);
  const printed = execFileSync(NODE, [scratch.write("examples.mjs", code)], {
    cwd: scratch.folder,
    encoding: "utf8",
  });
  expect(printed.trimEnd().split("\n")).toEqual(shown);
});

test("the page names every export", () => {
  const isNamed = (name: string) => new RegExp(`\`(new )?${name}\\b`).test(page);
  expect(Object.keys(library).filter((name) => !isNamed(name))).toEqual([]);
});
