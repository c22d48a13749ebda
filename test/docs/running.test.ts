import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BUILTINS } from "../../core/rules/language/builtins/catalogue";
import { NODE, reckonJson } from "../support/cli";
import { scratchFolder } from "../support/scratch";

const scratch = scratchFolder();
const page = readFileSync("docs/running.md", "utf8");

/** Saves the page's block of code that starts with `start`. */
function save(name: string, start: string) {
  const blocks = [...page.matchAll(/^```\w+\n([^]*?)^```/gm)].map((match) => match[1]);
  return scratch.write(
    name,
    blocks.find((block) => block.startsWith(start))!,
  );
}

test("the exported module's example prints both prices", () => {
  const rules = save("postage.arl", "ruleset Postage");
  reckonJson(["export", rules, "--format", "js", "--out", scratch.path("postage.mjs")]);
  const printed = execFileSync(NODE, [save("main.mjs", "// main.mjs")], { encoding: "utf8" });
  expect(printed).toBe("24\n4.5\n");
});

test("the plug-in's example runs", () => {
  const [rules, plugin] = [save("p.arl", "ruleset Plugged"), save("plugin.mjs", "// plugin.mjs")];
  expect(reckonJson(["run", rules, "--plugin", plugin]).printed).toEqual(["foa", "second"]);
});

test("every built-in is listed", () => {
  const mainSpellings = BUILTINS.filter(
    ({ id, name, form }) => id.endsWith(name) && form !== "constructor",
  );
  expect(
    mainSpellings.map(({ name }) => name).filter((name) => !page.includes(`\`${name}\``)),
  ).toEqual([]);
});
