// Checks a window that no driver can attach to, by what it does to the user's project.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { inspectProject } from "../e2e/durability/contents";
import { expectNoSurvivors, kill } from "../e2e/durability/processes";

const RULES = 'ruleset Greeting { void process() { : println("a ruleset from outside"); } }';

/** The tests' environment without what makes Electron act as Node, or npm act on this checkout. */
export const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(ELECTRON_RUN_AS_NODE|npm_(package|lifecycle|config_local_prefix))/.test(name),
  ),
);

/**
 * Runs `command` on a ruleset, as a first launch. The page has to import the ruleset, a job has to
 * train the example's model, and the store has to keep both.
 */
export async function expectWindowToWork(parent: string, command: string[], env = USER_ENV) {
  const home = mkdtempSync(join(parent, "home-"));
  const ruleset = join(home, "Greeting.arl");
  writeFileSync(ruleset, RULES);
  const project = join(home, "Reckon", "Example.reckon");
  const stored = () =>
    [project, `${project}-wal`].map((file) => (existsSync(file) ? readFileSync(file) : "")).join();

  const pid = spawn(command[0], [...command.slice(1), ruleset], {
    cwd: home,
    env: { ...env, XDG_CONFIG_HOME: home },
    detached: true,
    stdio: "ignore",
  }).pid!;
  onTestFinished(() => void kill(pid, "all"));
  for (const text of ["a ruleset from outside", '"filled"']) {
    await expect.poll(() => stored().includes(text), { interval: 250, message: text }).toBe(true);
  }
  process.kill(pid, "SIGTERM");
  await expectNoSurvivors(pid);

  const { contents } = await inspectProject(project);
  expect(Object.keys(contents)).toEqual(expect.arrayContaining(["penguins", "species"]));
  expect(contents.Greeting).toBe(RULES);
}
