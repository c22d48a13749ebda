// Kills the app again and again. The launch that checks one kill is the victim of the next.
import type { ItemLists } from "../../../main/store/types";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { expect, onTestFinished } from "vitest";
import { Random } from "../../../core/base/random";
import { orchardCsv } from "../../support/orchard";
import type { scratchFolder } from "../../support/scratch";
import { type App, launch } from "../app";
import { sidebarEntry } from "./actions";
import { type Contents, inspectProject } from "./contents";
import { killDuring, type Moment } from "./killer";
import { expectNoSurvivors, kill } from "./processes";
import { type Phase, type Step, User } from "./user";

/** These write for a few milliseconds only, so half of their kills wait for the first write. */
const WRITING: Phase[] = ["saving an import", "saving a model", "editing a cell", "closing"];
const LONGEST_WRITE_MS = 25;
const FIRST_GUESS_MS: Partial<Record<Phase, number>> = {
  training: 300,
  typing: 2000,
  "typing during training": 2000,
};
const MOST_SPARES = 3;

export interface Kill {
  phase: Phase;
  victim: Moment["victim"];
  /** Whether the user was still waiting for the step to end. */
  isMidway: boolean;
  /** Whether the step had written chunks and not yet published them. */
  leftChunks: boolean;
  lostKeys: number;
}

class Killed extends Error {}

/** Kills the app once in each of `phases`, and expects the project to be whole every time. */
export async function killRepeatedly(
  scratch: ReturnType<typeof scratchFolder>,
  phases: readonly Phase[],
  seed: number,
): Promise<Kill[]> {
  const random = new Random(seed);
  const user = new User(random, scratch.folder);
  const projectFolder = scratch.path("project");
  const project = join(projectFolder, "Work.reckon");
  mkdirSync(projectFolder);
  // Chromium's own temporary files, which a kill leaves, go with the scratch folder.
  const start = () => launch({ folder: scratch.folder, through: `env TMPDIR='${scratch.folder}'` });
  /** How long each step took when last seen, which spreads the kills over it on any machine. */
  const durations = { ...FIRST_GUESS_MS };
  const kills: Kill[] = [];

  let app: App = await start();
  let pid = app.electron.process().pid!;
  onTestFinished(() => void kill(pid, "all"));
  await app.newProject(project);
  await user.setUp(app, scratch.write("orchard.csv", orchardCsv(300)));
  await app.quit();
  let found = await inspectProject(project);
  user.contents = found.contents;

  const wholeStep: Step = async (phase, act, changes) => {
    const began = performance.now();
    await act();
    durations[phase] = performance.now() - began;
    user.contents = changed(user.contents, changes);
  };

  function chooseMoment(phase: Phase): Moment {
    const victim = random.below(2) === 0 ? "all" : "main";
    const [share, isAimed] = [random.between(0, 1), random.below(2) === 0];
    return isAimed && WRITING.includes(phase)
      ? { victim, delayMs: share ** 2 * LONGEST_WRITE_MS, afterWriteIn: projectFolder }
      : { victim, delayMs: share * (durations[phase] ?? 200) };
  }

  async function relaunch() {
    app = await start();
    pid = app.electron.process().pid!;
    for (const name of Object.keys(user.contents)) await sidebarEntry(app, name).waitFor();
    expect(await app.call<unknown[]>("items.list")).toHaveLength(Object.keys(user.contents).length);
    expect(await app.page.getByRole("alert").allInnerTexts()).toEqual([]);
  }

  /** False if the app had closed by itself before the moment came. */
  async function round(target: Phase) {
    const moment = chooseMoment(target);
    let allowed: Contents[] = [];
    let ending = { isCompleted: false, wasAlive: false };
    const step: Step = async (phase, act, changes) => {
      if (phase !== target) return wholeStep(phase, act, changes);
      const [before, after] = [user.contents, changed(user.contents, changes)];
      const began = performance.now();
      ending = await killDuring(pid, moment, act);
      if (ending.isCompleted) durations[phase] = performance.now() - began;
      allowed = ending.isCompleted ? [after] : [before, after];
      throw new Killed();
    };

    await relaunch();
    // Something is completed just before every kill.
    await user.work(app, user.spares.length > MOST_SPARES ? "deleting" : "renaming", wholeStep);
    await user.work(app, target, step).catch((error: unknown) => {
      if (!(error instanceof Killed)) throw error;
    });
    const typing = user.typing && { ...user.typing };
    user.typing = undefined;
    await expectNoSurvivors(pid);

    const unusedBefore = found.unusedChunks;
    found = await inspectProject(project);
    const { contents } = found;
    if (typing) {
      expect(contents.Notes.slice(0, typing.secondAgo.length)).toBe(typing.secondAgo);
      allowed = [{ ...user.contents, Notes: typing.text.slice(0, contents.Notes.length) }];
    }
    const expected = allowed.find((each) => isDeepStrictEqual(each, contents)) ?? allowed.at(-1);
    expect(contents, `after kill ${kills.length + 1}, while ${target}`).toEqual(expected);
    user.contents = contents;
    if (!ending.wasAlive) return false;
    kills.push({
      phase: target,
      victim: moment.victim,
      isMidway: !ending.isCompleted,
      leftChunks: found.unusedChunks > unusedBefore,
      lostKeys: typing ? typing.text.length - contents.Notes.length : 0,
    });
    return true;
  }

  for (const phase of phases) while (!(await round(phase)));

  await relaunch();
  const { trash } = await app.call<ItemLists>("items.listAll");
  await app.call("trash.empty", { items: trash.map(({ id }) => id) });
  await app.quit();
  const tidy = { contents: user.contents, unusedChunks: 0, emptiedItems: 0 };
  expect(await inspectProject(project)).toEqual(tidy);
  expect(readdirSync(projectFolder)).toEqual(["Work.reckon"]);
  return kills;
}

function changed(contents: Contents, changes: Partial<Contents> = {}): Contents {
  const entries = Object.entries({ ...contents, ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Contents;
}
