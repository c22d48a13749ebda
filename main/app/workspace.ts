import { existsSync, realpathSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { app, dialog } from "electron";
import { describeRemedies, notice, ReckonError, toNotice } from "../../core/base";
import type { ProjectInfo, Startup } from "../ipc/calls/shell";
import { allowReading, forgetGrants } from "../ipc/grants";
import { JobPool } from "../jobs/pool";
import type { StoreClient } from "../store/protocol";
import { StoreProcess } from "../store/storeProcess";
import { Crashes, describeCrash } from "./crashes";
import type { MainWindow } from "./mainWindow";
import { readPreferences, updatePreferences } from "./preferences";
import { backupRoot, forgetBackupsExcept, restoreBackup } from "./restore";

const MOST_RECENT = 10;

interface OpenProject {
  info: ProjectInfo;
  store: StoreProcess;
  jobs: JobPool;
}

export const isProjectFile = (path: string): boolean => extname(path).toLowerCase() === ".reckon";
const examplePath = (): string => join(app.getPath("userData"), "Example.reckon");
const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

function infoOf(path: string): ProjectInfo {
  return { path, name: basename(path, extname(path)), isExample: path === examplePath() };
}

/** Only recent projects keep their backups. */
function remember(path: string): void {
  const earlier = readPreferences().recent.filter((other) => other !== path);
  const recent = [path, ...earlier].slice(0, MOST_RECENT);
  updatePreferences({ recent });
  forgetBackupsExcept(recent);
}

/** Which project is open, with its processes. */
export class Workspace {
  private project: OpenProject | undefined;
  /** Opening and closing happen one at a time. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly crashes = new Crashes();

  constructor(private readonly window: MainWindow) {
    window.onCrash(() => void this.inTurn(() => this.restartAfterCrash("The window")));
  }

  get store(): StoreClient {
    return this.current.store.client;
  }

  get jobs(): JobPool {
    return this.current.jobs;
  }

  get path(): string {
    return this.current.info.path;
  }

  isOpen(path: string): boolean {
    return this.project !== undefined && realPath(path) === realPath(this.project.info.path);
  }

  /** Opens the project among `paths`, or else the latest one, or else the example. */
  launch(paths: string[]): void {
    const wanted = paths.find(isProjectFile) ?? readPreferences().recent[0];
    this.offerOthers(paths);
    void this.inTurn(async () => {
      for (const path of new Set([wanted ?? examplePath(), examplePath()])) {
        await this.adoptOrRestore(path, false).catch((error: unknown) =>
          this.window.report(toNotice(error)),
        );
        if (this.project) return;
      }
    });
    this.window.load();
  }

  /** Called by each new page. The work of the page before it has nobody left to report to. */
  start(): Promise<Startup> {
    return this.inTurn(async () => {
      await this.project?.jobs.endAll();
      return this.window.start(this.project?.info ?? null);
    });
  }

  /** If the project cannot be opened, the current one stays. */
  open(path: string, { create = false } = {}): Promise<void> {
    return this.inTurn(async () => {
      if (this.isOpen(path)) {
        const reason = "This project is already open in this window.";
        return this.window.report(notice("already-open", reason, { file: path }));
      }
      if (!(await this.window.mayLeave())) return;
      await this.adoptOrRestore(path, create);
      forgetGrants();
      this.window.load();
    });
  }

  async openBackup(): Promise<void> {
    const { path, name } = this.current.info;
    const restored = await restoreBackup(this.window.frame, path, `Backups of ${name}`);
    if (restored) await this.open(restored);
  }

  openExample(): Promise<void> {
    return this.open(examplePath());
  }

  /** For files that the system or a second launch hands over. */
  async openFiles(paths: string[]): Promise<void> {
    const project = paths.find(isProjectFile);
    if (project)
      await this.open(project).catch((error: unknown) => this.window.report(toNotice(error)));
    this.offerOthers(paths);
  }

  /** False if the user chose to stay, for the sake of edits that could not be saved. */
  close(): Promise<boolean> {
    return this.inTurn(async () => {
      if (!(await this.window.mayLeave())) return false;
      await this.release();
      return true;
    });
  }

  private get current(): OpenProject {
    // A page that is on its way out must not save its edits into the next project.
    if (this.project && this.window.isListening) return this.project;
    throw new ReckonError("No project is open.", { hint: "Use File > New Project." });
  }

  private offerOthers(paths: string[]): void {
    this.window.offer(paths.filter((path) => !isProjectFile(path)).map(allowReading));
  }

  private async adopt(path: string, create: boolean): Promise<void> {
    const isExample = path === examplePath();
    const store: StoreProcess = await StoreProcess.open(path, create || isExample, backupRoot(), {
      itemsChanged: (lists, states) => this.window.send({ type: "items", ...lists, states }),
      reopened: (now) => this.followConflict(store, now),
      lost: () => void this.inTurn(() => this.reopen(store)),
    });
    if (this.project) await this.window.flush(); // typed meanwhile
    await this.release();
    const jobs = new JobPool(store, {
      progress: (task, progress) => this.window.send({ type: "progress", task, progress }),
      waiting: (fault) => this.window.report(fault),
    });
    this.project = { info: infoOf(path), store, jobs };
    remember(path);
  }

  /** As `adopt`, and offers the backups of a project that is damaged. */
  private async adoptOrRestore(path: string, create: boolean): Promise<void> {
    try {
      await this.adopt(path, create);
    } catch (error) {
      const isDamaged = ["project-damaged", "not-a-project"].includes(toNotice(error).code);
      const message = `${basename(path)} is damaged.`;
      const restored = isDamaged && (await restoreBackup(this.window.frame, path, message));
      if (!restored) throw error;
      await this.adopt(restored, false);
    }
  }

  private followConflict(store: StoreProcess, path: string): void {
    if (store !== this.project?.store) return remember(path); // noticed while closing
    const { path: file } = this.project.info;
    if (path === file) return;
    this.project.info = infoOf(path);
    remember(path);
    this.window.showProject(this.project.info);
    const message = "Another program replaced this file while it was open.";
    const text = `Your work is whole, and goes on in ${basename(path)}. The other file is untouched.`;
    this.window.report(notice("project-replaced", message, { file, remedies: [{ text }] }));
  }

  private async release(): Promise<void> {
    const project = this.project;
    this.project = undefined;
    await project?.jobs.close();
    await project?.store.close();
  }

  private async reopen(store: StoreProcess): Promise<void> {
    if (store !== this.project?.store) return;
    const { path } = this.project.info;
    await this.release();
    const fault = await this.adopt(path, false).catch(toNotice);
    if (await this.window.mayLeave()) await this.restartAfterCrash("The process for saving");
    if (fault) this.window.report(fault);
  }

  private async restartAfterCrash(what: string): Promise<void> {
    const remedy = this.crashes.record();
    const fault = describeCrash(what, remedy);
    if (remedy === "closeTabs") {
      await this.project?.store.client.setState(null, "tabs", null).catch(() => {});
    } else if (remedy !== "restart") await this.release();
    if (remedy === "giveUp") {
      dialog.showErrorBox(fault.message, describeRemedies(fault.remedies));
      return app.exit(1);
    }
    this.window.load();
    this.window.report(fault);
  }

  private inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(action);
    this.turn = result.catch(() => {});
    return result;
  }
}
