// The short version of test/release/kills.test.ts, and the kills that need a scene of their own.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { appCommand, launch, launchEmpty } from "./app";
import { inspectProject } from "./durability/contents";
import { killRepeatedly } from "./durability/killRun";
import { expectNoSurvivors, kill, survivors } from "./durability/processes";

const scratch = scratchFolder();

test("a kill in an import, training, an edit, typing or closing loses nothing", async () => {
  const phases = [
    "saving an import",
    "training",
    "saving a model",
    "editing a cell",
    "typing",
    "closing",
  ] as const;
  const kills = await killRepeatedly(scratch, phases, 2);
  expect(kills.map(({ phase }) => phase)).toEqual(phases);
});

test("a job that never pauses does not outlive the main process", async ({ onTestFinished }) => {
  const app = await launchEmpty(scratch.folder);
  const pid = app.electron.process().pid!;
  onTestFinished(() => void kill(pid, "all"));
  await app.openRules(
    "Spin",
    "ruleset Spin { variables { Integer n = 0; } void process() using Script { : while (true) do { n = 1 - n; } } }",
  );
  await app.view.getByText("Clock, limits and plug-ins").click();
  await app.view.getByLabel("Step limit").fill("900000000000000");
  await app.view.getByRole("button", { name: "Run", exact: true }).click();
  const busyJobs = () =>
    app.electron.evaluate(({ app }) =>
      app
        .getAppMetrics()
        .filter((each) => each.name === "Reckon job" && each.cpu.cumulativeCPUUsage! > 1.5),
    );
  await expect.poll(busyJobs, { timeout: 120_000 }).toHaveLength(1);
  expect(survivors(pid).length).toBeGreaterThan(3);
  kill(pid, "main");
  await expectNoSurvivors(pid);
});

test("the example is whole although its making was killed", async ({ onTestFinished }) => {
  const folder = scratch.path("first");
  mkdirSync(folder);
  const example = join(folder, "user", "Example.reckon");
  const logSize = () => statSync(`${example}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  const { executablePath, args, env } = await appCommand({ folder });
  const itemCount = async () => Object.keys((await inspectProject(example)).contents).length;

  for (const isDue of [() => existsSync(example), () => logSize() > 100_000]) {
    const options = { env: { ...env, TMPDIR: folder }, detached: true, stdio: "ignore" } as const;
    const pid = spawn(executablePath, args, options).pid!;
    onTestFinished(() => void kill(pid, "all"));
    await expect.poll(isDue, { interval: 1, timeout: 120_000 }).toBe(true);
    kill(pid, "all");
    await expectNoSurvivors(pid);
  }
  const countAtKill = await itemCount();

  const app = await launch({ folder });
  onTestFinished(app.quit);
  const state = () => app.call("state.get", { item: null, key: "example" });
  await expect.poll(state, { timeout: 120_000 }).toBe("filled");
  expect(await app.page.getByRole("alert").count()).toBe(0);
  await app.quit();
  const { contents, unusedChunks } = await inspectProject(example);
  const names = Object.keys(contents);
  expect(names.length).toBeGreaterThan(countAtKill);
  expect(names).toEqual(expect.arrayContaining(["penguins", "species", "Survey", "Garden watch"]));
  expect(names.filter((name) => / \d$/.test(name))).toEqual([]);
  expect(unusedChunks).toBe(0);
  const files = readdirSync(join(folder, "user")).filter((name) => name.startsWith("Example"));
  expect(files).toEqual(["Example.reckon"]);
});
