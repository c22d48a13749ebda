import { serialiseModel } from "../../../core/learning";
import { exportRules } from "../../../core/usecases";
import { loadPlugins } from "../../files/loadPlugins";
import { writeTable } from "../../files/writeTable";
import { writeWhole } from "../../files/writeWhole";
import type { runCalls } from "../../ipc/calls/runs";
import { itemNamed } from "../../store/lookup";
import { loadModel } from "../../store/models";
import { loadTable } from "../../store/tables";
import type { Handlers } from "../context";
import { explain } from "./runs/explain";
import { loadRules } from "./runs/loadRequest";
import { needs } from "./runs/needs";
import { run, saveFacts } from "./runs/run";

export const runHandlers: Handlers<typeof runCalls> = {
  "runs.run": run,
  "runs.explain": explain,
  "runs.saveFacts": saveFacts,
  "runs.needs": needs,

  async "runs.inspectPlugins"({ plugins }) {
    const { functions, engines } = await loadPlugins(plugins);
    return { functions: [...functions.keys()], engines: [...engines.keys()] };
  },

  async "runs.exportModule"(input, { store }) {
    const { rules } = await loadRules(store, input);
    await writeWhole(input.path, exportRules(rules).module);
  },

  async "runs.saveResource"({ kind, name, path }, { store }) {
    const { version } = await itemNamed(store, kind, name);
    if (kind === "table") await writeTable(path, await loadTable(store, version));
    else await writeWhole(path, serialiseModel(await loadModel(store, version)));
  },
};
