import { debugTape } from "../../../core/usecases/debugTape";
import { readRules } from "../../../core/usecases/runRules";
import { loadPlugins } from "../../files/loadPlugins";
import { previewTable } from "../../files/readTable";
import type { agentCalls, FieldInfo } from "../../ipc/calls/agents";
import type { Handlers } from "../context";
import { exportAgent } from "./agents/exportAgent";
import { readRulesetText } from "./agents/projectResources";
import { agentRunHandlers } from "./agents/run";
import { holdSession } from "./debug/held";
import { loadRules } from "./runs/loadRequest";

const PREVIEW_ROWS = 200;

const KINDS = new Map<string, FieldInfo["kind"]>([
  ["integer", "number"],
  ["number", "number"],
  ["double", "number"],
  ["date", "date"],
  ["boolean", "boolean"],
]);

const fieldOf = (name: string, type: string): FieldInfo => ({
  name,
  kind: KINDS.get(type) ?? "other",
});

export const agentHandlers: Handlers<typeof agentCalls> = {
  ...agentRunHandlers,
  "agents.export": exportAgent,

  async "agents.debug"({ tape, ...input }, context) {
    const { rules } = await loadRules(context.store, input);
    return holdSession(context, () => debugTape(rules, tape));
  },

  async "agents.outputsOf"({ version, plugins }, { store }) {
    const source = await readRulesetText(store, version);
    const { outputs, variables } = readRules({ source, plugins: await loadPlugins(plugins) });
    return outputs.map((output) => fieldOf(variables[output].name, variables[output].type.kind));
  },

  async "agents.columnsOf"({ path }) {
    const { table } = await previewTable(path, {}, PREVIEW_ROWS);
    return table.columns.map(({ name, type }) => fieldOf(name, type));
  },
};
