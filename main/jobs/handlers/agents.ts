import { likelyCondition, likelyTime } from "../../../core/agents";
import { debugTape, readRules } from "../../../core/usecases";
import { previewSource } from "../../files/agents/previewSource";
import { loadPlugins } from "../../files/loadPlugins";
import type { agentCalls, FieldInfo } from "../../ipc/calls/agents";
import type { Handlers } from "../context";
import { exportAgent } from "./agents/exportAgent";
import { readRulesetText } from "../../store/lookup";
import { agentRunHandlers } from "./agents/run";
import { holdSession } from "./debug/held";
import { loadRules } from "./runs/loadRequest";

const PREVIEW_ROWS = 30;

const KINDS = new Map<string, FieldInfo["kind"]>([
  ["integer", "number"],
  ["number", "number"],
  ["double", "number"],
  ["decimal", "number"],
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

  async "agents.preview"({ path, ...options }) {
    const { kind, detected, columns, rows } = await previewSource(path, options);
    return {
      kind,
      detected,
      fields: columns.map(({ name, type }) =>
        rows.length > 0 ? fieldOf(name, type) : { name, kind: "any" },
      ),
      rows: rows
        .slice(0, PREVIEW_ROWS)
        .map((row) => columns.map(({ name }) => (Object.hasOwn(row, name) ? row[name] : null))),
      time: likelyTime(columns, rows),
      condition: likelyCondition(columns, rows),
    };
  },
};
