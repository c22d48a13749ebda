import { serialiseModel } from "../../../core/learning";
import { findResource } from "../../../core/rules";
import { loadPlugins } from "../../files/loadPlugins";
import { writeTable } from "../../files/writeTable";
import { writeWhole } from "../../files/writeWhole";
import type { runCalls } from "../../ipc/calls/runs";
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

  async "runs.saveResource"({ kind, name, path, ...input }, { store }) {
    const { models, tables } = (await loadRules(store, input)).rules;
    if (kind === "table") await writeTable(path, findResource(name, tables, kind));
    else await writeWhole(path, serialiseModel(findResource(name, models, kind).model));
  },
};
