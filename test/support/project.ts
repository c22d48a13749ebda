import { backtestHandlers } from "../../main/jobs/handlers/backtest";
import { dataHandlers } from "../../main/jobs/handlers/data";
import { debugHandlers } from "../../main/jobs/handlers/debug";
import { networkHandlers } from "../../main/jobs/handlers/networks";
import { rulesetHandlers } from "../../main/jobs/handlers/rulesets";
import { runHandlers } from "../../main/jobs/handlers/runs";
import { stepHandlers } from "../../main/jobs/handlers/steps";
import { closeProjectFile, openProjectFile } from "../../main/store/projectFile";
import { Store } from "../../main/store/store";

const HANDLERS = {
  ...dataHandlers,
  ...stepHandlers,
  ...networkHandlers,
  ...rulesetHandlers,
  ...runHandlers,
  ...debugHandlers,
  ...backtestHandlers,
};

/** A real project file with the window's real jobs, all in this process. */
export class Project {
  database;
  store;
  private memory;

  constructor(readonly path: string) {
    this.open();
  }

  work(name: string, input: object) {
    return HANDLERS[name](input, {
      store: this.store,
      progress() {},
      onControl() {},
      untilSaved: (_, save) => save(),
      remember: async (slot, key, make) => {
        if (this.memory.get(slot)?.key !== key) this.memory.set(slot, { key, value: await make() });
        return this.memory.get(slot).value;
      },
    });
  }

  /** Imports a file, or reloads a table from it. */
  import(path: string, name: string, replaces?: number, options = {}) {
    this.memory.delete("read"); // each import has a process of its own
    return this.work("data.import", { source: { path }, options, name, replaces, choices: [] });
  }

  /** After a crash, nothing was tidied. */
  restart({ crash = false } = {}) {
    if (crash) this.database.close();
    else this.close();
    this.open();
  }

  close() {
    closeProjectFile(this.database);
  }

  private open() {
    this.database = openProjectFile(this.path, { create: true });
    this.database.pragma("synchronous = OFF");
    this.store = new Store(this.database);
    this.memory = new Map();
  }
}
