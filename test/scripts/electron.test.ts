import { existsSync, mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { runInstaller } from "../../scripts/setup/electron.js";
import { scratchFolder } from "../support/scratch";

const scratch = scratchFolder();

/** An installer that downloads nothing, unpacks for five seconds, and then does `last`. */
function installer(name: string, last: string) {
  mkdirSync(scratch.path(name));
  scratch.write(
    `${name}/install.js`,
    `const fs = require("node:fs");
     fs.mkdirSync(__dirname + "/dist");
     const unpacking = setInterval(() => fs.appendFileSync(__dirname + "/dist/electron", "x"), 20);
     setTimeout(() => { clearInterval(unpacking); ${last} }, 5000);`,
  );
  return scratch.path(name);
}

test.concurrent("an installer that is unpacking is left to finish", async () => {
  const folder = installer("slow", "");
  expect(await runInstaller(folder, 2000)).toBe(true);
  expect(existsSync(`${folder}/dist/electron`)).toBe(true);
});

test.concurrent("an installer that stalls leaves nothing", async () => {
  const folder = installer("stalled", "setInterval(() => {}, 1000);");
  expect(await runInstaller(folder, 2000)).toBe(false);
  expect(existsSync(`${folder}/dist`)).toBe(false);
});
